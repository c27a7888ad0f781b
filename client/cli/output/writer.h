// The base class of the output formats. A caller adds samples one by one and
// then calls Finish(); a subclass says how a sample becomes bytes.
#ifndef READONCE_CLIENT_CLI_OUTPUT_WRITER_H_
#define READONCE_CLIENT_CLI_OUTPUT_WRITER_H_

#include <string>

#include "absl/status/statusor.h"
#include "client/cli/output/destination.h"
#include "client/cli/pictures/subject.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::cli {

// Returns the name of a value or a mark, or null if the layout gives it none.
inline const std::string* NameOfValue(const v1::Layout& layout, int64_t value) {
  return value >= 0 && value < layout.value_names_size()
             ? &layout.value_names(static_cast<int>(value))
             : nullptr;
}

// Does the same for a sample that is one value, and is null for any other.
inline const std::string* NameOfValue(const v1::Layout& layout,
                                      const v1::Sample& sample) {
  return sample.values_size() == 1 ? NameOfValue(layout, sample.values(0))
                                   : nullptr;
}

class Writer {
 public:
  // The references must outlive it.
  Writer(const Subject& subject, Destination& destination)
      : subject_(subject), destination_(destination) {}
  virtual ~Writer() = default;

  absl::Status Add(const v1::Sample& sample);
  // Writes out the records so far, if the format allows that.
  virtual absl::Status Flush();
  // Completes the output with however many samples there were.
  virtual absl::Status Finish() { return Flush(); }

 protected:
  virtual void Append(const v1::Sample& sample, std::string& records) = 0;
  const Subject& subject() const { return subject_; }
  const v1::Layout& layout() const { return subject_.layout; }
  Destination& destination() const { return destination_; }
  std::string& pending() { return pending_; }

 private:
  const Subject& subject_;
  Destination& destination_;
  std::string pending_;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_OUTPUT_WRITER_H_
