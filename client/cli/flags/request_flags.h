// The flags that make a request: the model and its parameters, how its files
// are read, and how many samples to draw.
#ifndef READONCE_CLIENT_CLI_FLAGS_REQUEST_FLAGS_H_
#define READONCE_CLIENT_CLI_FLAGS_REQUEST_FLAGS_H_

#include <map>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/flags/flag_parser.h"
#include "client/cli/readers/input_reader.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::cli {

// A request whose map inputs are on one plane, with the placement that converts
// its samples back.
struct PlacedRequest {
  v1::SubscribeRequest request;
  Placement placement = {};
};

// It must not be moved, since the parser keeps pointers into it.
class RequestFlags {
 public:
  enum Purpose { kSampling, kSolving };

  // The model decides which flags there are, so this takes its name out of
  // `arguments`.
  RequestFlags(std::vector<std::string>& arguments, FlagParser& flags,
               Purpose purpose = kSampling);
  RequestFlags(const RequestFlags&) = delete;
  RequestFlags& operator=(const RequestFlags&) = delete;

  // Call the rest only after the flags have been parsed.
  //
  // A name that is not a kind of model is an error, unless there is a server,
  // which may have a named model of that name.
  absl::Status CheckName(bool has_server) const;
  bool is_named() const { return !name_.empty(); }
  // Builds the request, reading any files. There may be `remarks` even after an
  // error.
  absl::StatusOr<PlacedRequest> Build(Remarks& remarks) const;
  // Returns all the flags' values that may be paths of input files.
  std::vector<std::string> Inputs() const;

 private:
  void DeclareModel(FlagParser& flags);
  void DeclareFiles(FlagParser& flags);
  void DeclareSampling(FlagParser& flags);
  void DeclareSolving(FlagParser& flags);
  void DeclareLimits(FlagParser& flags);

  const catalog::Field* kind_ = nullptr;
  std::string name_;  // The name of a server's named model, or empty.
  std::string spec_;
  std::string each_;
  std::string states_;
  std::map<std::string, std::string> model_flags_;
  FileOptions files_;
  v1::SubscribeRequest request_;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_FLAGS_REQUEST_FLAGS_H_
