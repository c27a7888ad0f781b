#ifndef READONCE_CLIENT_CLI_OUTPUT_WRITER_H_
#define READONCE_CLIENT_CLI_OUTPUT_WRITER_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "client/cli/output/destination.h"
#include "client/cli/picture/figure.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::cli {

enum class Format { kJsonl, kCsv, kNpy, kPng, kSvg, kNone, kTerminal };

// By name, or else by the path's extension, or else by what standard output is.
// With no count, the stream is endless.
absl::StatusOr<Format> ChooseFormat(const std::string& name,
                                    const std::string& path,
                                    std::optional<uint64_t> count);

// Turns samples into one format.
class Writer {
 public:
  explicit Writer(Destination& destination) : destination_(destination) {}
  virtual ~Writer() = default;

  absl::Status Add(const v1::Sample& sample);
  // Writes out the records so far, if the format allows that.
  virtual absl::Status Flush();
  // Completes the output with however many samples there were.
  virtual absl::Status Finish() { return Flush(); }

 protected:
  virtual void Append(const v1::Sample& sample, std::string& records) = 0;
  Destination& destination() const { return destination_; }
  std::string& pending() { return pending_; }

 private:
  Destination& destination_;
  std::string pending_;
};

// The references must outlive the writer.
std::unique_ptr<Writer> NewWriter(Format format, const Subject& subject,
                                  Destination& destination);

std::unique_ptr<Writer> NewJsonlWriter(const v1::Layout& layout,
                                       Destination& destination);
std::unique_ptr<Writer> NewCsvWriter(const v1::Layout& layout,
                                     Destination& destination);
std::unique_ptr<Writer> NewNpyWriter(const v1::Layout& layout,
                                     Destination& destination);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_OUTPUT_WRITER_H_
