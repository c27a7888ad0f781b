// What is known about a source, for reports to users: its format, its health
// tests' verdicts, its size and its speed. Each stage that reads the source
// adds what it learns.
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

// Holds the facts about one source. It is thread-safe.
class SourceRecord {
 public:
  struct Facts {
    // Remarks on what was detected, and on what is done to the bytes.
    std::vector<std::string> notes;
    // The findings come from the first health monitor to fail, or else the last
    // to finish.
    std::vector<Finding> findings;
    // A capture's size and its unspent part, in decoded bytes. Other sources
    // have neither.
    std::optional<uint64_t> total_bytes;
    std::optional<uint64_t> remaining_bytes;
    // Decoded bytes read for each byte that reaches a model.
    double bytes_per_output_byte = 1;
    // The speed is 0 until it is measured.
    double bytes_per_second = 0;
    uint64_t delivered_bytes = 0;
    // The class that the source turned out to have once it was opened.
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

  // Records the source's class. If several are found, as in a folder of
  // captures, the lowest holds.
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

using Dossier = SourceRecord;  // A compatibility alias.

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_SOURCE_RECORD_H_
