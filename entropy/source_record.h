#ifndef READONCE_ENTROPY_SOURCE_RECORD_H_
#define READONCE_ENTROPY_SOURCE_RECORD_H_

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "entropy/source_class.h"

namespace readonce::entropy {

// One health test's verdict, for people.
struct Finding {
  std::string test;
  bool passed = true;
  std::string detail;
};

// What the stages of a source have to say about it. Thread-safe.
class SourceRecord {
 public:
  struct Facts {
    // What was detected and what is applied.
    std::vector<std::string> notes;
    // From the first health monitor to fail, or else the last to finish.
    std::vector<Finding> findings;
    // Of a capture, in decoded bytes.
    std::optional<uint64_t> total_bytes;
    std::optional<uint64_t> remaining_bytes;
    // Decoded bytes read for each byte that reaches a model.
    double bytes_per_output_byte = 1;
    // 0 until measured.
    double bytes_per_second = 0;
    uint64_t delivered_bytes = 0;
    // What it turned out to be once it was opened.
    std::optional<SourceClass> found_class;
  };

  template <typename Change>
  void Update(Change change) {
    const std::lock_guard lock(mutex_);
    change(facts_);
  }

  // Keeps the first few distinct notes: a folder may hold thousands of files.
  void Note(const std::string& note) {
    const std::lock_guard lock(mutex_);
    if (facts_.notes.size() < 12 &&
        std::count(facts_.notes.begin(), facts_.notes.end(), note) == 0) {
      facts_.notes.push_back(note);
    }
  }

  // Of several classes the lowest holds, as in a folder of captures.
  void Classify(SourceClass found) {
    const std::lock_guard lock(mutex_);
    facts_.found_class = std::min(facts_.found_class.value_or(found), found);
  }

  std::optional<SourceClass> found_class() const {
    const std::lock_guard lock(mutex_);
    return facts_.found_class;
  }

  Facts facts() const {
    const std::lock_guard lock(mutex_);
    return facts_;
  }

 private:
  mutable std::mutex mutex_;
  Facts facts_;
};

using Dossier = SourceRecord;  // Its former name.

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_SOURCE_RECORD_H_
