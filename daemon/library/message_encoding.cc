#include "daemon/library/message_encoding.h"

#include "absl/strings/str_cat.h"
#include "daemon/library/fork_mark.h"
#include "daemon/versions/protobuf.h"
#include "google/protobuf/util/json_util.h"

namespace readonce::library {
namespace {

struct FirstError final : versions::ErrorCollector {
  void RecordError(int line, int column, absl::string_view message) override {
    if (text.empty())
      text = absl::StrCat(line + 1, ":", column + 1, ": ", message);
  }
  std::string text;
};

}  // namespace

absl::Status ParseText(const std::string& text,
                       google::protobuf::Message& message,
                       google::protobuf::TextFormat::ParseInfoTree* locations) {
  FirstError error;
  google::protobuf::TextFormat::Parser parser;
  parser.RecordErrorsTo(&error);
  parser.WriteLocationsTo(locations);
  if (parser.ParseFromString(text, &message)) return absl::OkStatus();
  return absl::InvalidArgumentError(error.text);
}

absl::Status ParseJson(const std::string& json,
                       google::protobuf::Message& message) {
  // Protobuf's JSON takes a lock of its own for each type that it looks up.
  const auto no_fork = HoldOffForks();
  const auto status =
      google::protobuf::util::JsonStringToMessage(json, &message);
  if (status.ok()) return absl::OkStatus();
  // What follows the first line is an excerpt, with a caret under it.
  const std::string text(status.message());
  return absl::InvalidArgumentError(text.substr(0, text.find('\n')));
}

std::string JsonOf(const google::protobuf::Message& message) {
  google::protobuf::util::JsonPrintOptions options;
  options.preserve_proto_field_names = true;
  versions::PrintZeros(options);
  std::string json;
  const auto no_fork = HoldOffForks();
  const auto status =
      google::protobuf::util::MessageToJsonString(message, &json, options);
  return status.ok() ? json : "{}";
}

}  // namespace readonce::library
