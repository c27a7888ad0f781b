// Helpers for parsing JSON with RapidJSON.
#ifndef READONCE_CLIENT_CLI_READERS_JSON_H_
#define READONCE_CLIENT_CLI_READERS_JSON_H_

#include <rapidjson/document.h>
#include <rapidjson/error/en.h>

#include <string>

#include "client/cli/readers/input_file.h"

namespace readonce::cli {

// With these flags no depth of nesting overflows the stack, and each number is
// read as the nearest double.
inline constexpr unsigned kJsonFlags =
    rapidjson::kParseIterativeFlag | rapidjson::kParseFullPrecisionFlag;

// Parses `text`; an error gives the line. `kMoreFlags` can allow more than
// strict JSON, such as the NaN that Python writes.
template <unsigned kMoreFlags = 0>
absl::Status ParseJsonDocument(const std::string& text,
                               rapidjson::Document& document) {
  if (!document.Parse<kJsonFlags | kMoreFlags>(text.c_str()).HasParseError())
    return absl::OkStatus();
  const size_t at = document.GetErrorOffset();
  const absl::string_view rest = absl::string_view(text).substr(at, 20);
  return BadLine(LineAt(text, at), "this is not JSON, at '",
                 rest.substr(0, rest.find_first_of("\n,}", 1)),
                 "': ", rapidjson::GetParseError_En(document.GetParseError()));
}

// Returns the member, or null unless `object` is an object that has it.
inline const rapidjson::Value* MemberOf(const rapidjson::Value& object,
                                        const char* name) {
  if (!object.IsObject()) return nullptr;
  const auto member = object.FindMember(name);
  return member == object.MemberEnd() ? nullptr : &member->value;
}

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_JSON_H_
