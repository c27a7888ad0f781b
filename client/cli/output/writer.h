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

// Returns the name of the sample's value, or null unless the sample is one
// value and the layout names it.
inline const std::string* NameOfValue(const v1::Layout& layout,
                                      const v1::Sample& sample) {
  const bool is_named = sample.values_size() == 1 && sample.values(0) >= 0 &&
                        sample.values(0) < layout.value_names_size();
  return is_named ? &layout.value_names(sample.values(0)) : nullptr;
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
