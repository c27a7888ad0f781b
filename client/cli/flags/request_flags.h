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

std::vector<std::string> ModelNames();

struct PlacedRequest {
  v1::SubscribeRequest request;
  Placement placement = {};
};

// The flags that make a request. It must not move.
class RequestFlags {
 public:
  // The model decides which flags there are, so this takes its name out of
  // `arguments`.
  RequestFlags(std::vector<std::string>& arguments, FlagParser& flags);
  RequestFlags(const RequestFlags&) = delete;
  RequestFlags& operator=(const RequestFlags&) = delete;

  // These follow parsing. A name that is no kind of model is an error, unless
  // a server may have a model of its own by that name.
  absl::Status CheckName(bool has_server) const;
  bool is_named() const { return !name_.empty(); }
  // Reads any files. There may be `remarks` even after an error.
  absl::StatusOr<PlacedRequest> Build(Remarks& remarks) const;
  // All the values that may be paths.
  std::vector<std::string> Inputs() const;

 private:
  void DeclareModel(FlagParser& flags);
  void DeclareFiles(FlagParser& flags);
  void DeclareSampling(FlagParser& flags);

  const catalog::Field* kind_ = nullptr;
  std::string name_;  // Of one of a server's own models.
  std::string spec_;
  std::map<std::string, std::string> model_flags_;
  FileOptions files_;
  v1::SubscribeRequest request_;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_FLAGS_REQUEST_FLAGS_H_
