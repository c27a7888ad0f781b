// Errors that carry a typed reason and the name of the field at fault. Make one
// with Fail() or Invalid(), and read it with FailureOf(). A message puts field
// names between backquotes, so that each front end can spell them as its users
// do (see Reword()).
#ifndef READONCE_DAEMON_CATALOG_FAILURE_H_
#define READONCE_DAEMON_CATALOG_FAILURE_H_

#include <algorithm>
#include <functional>
#include <string>

#include "absl/status/status.h"
#include "absl/strings/cord.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/string_view.h"
#include "readonce/v1/config.pb.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce {

inline constexpr const char* kFailurePayload = "readonce.v1.Failure";
// The daemon sends the serialized Failure in the gRPC trailer of this name.
inline constexpr const char* kFailureTrailer = "readonce-failure-bin";
// A client asks for packed samples by sending metadata of this name.
inline constexpr const char* kPackedMetadata = "readonce-packed";

// Returns the status code that sampler.proto promises for `reason`.
inline absl::StatusCode CodeOf(v1::Failure::Reason reason) {
  switch (reason) {
    case v1::Failure::REASON_INVALID_FIELD:
      return absl::StatusCode::kInvalidArgument;
    case v1::Failure::REASON_UNKNOWN_MODEL:
      return absl::StatusCode::kNotFound;
    case v1::Failure::REASON_BUDGET_SPENT:
      return absl::StatusCode::kOutOfRange;
    case v1::Failure::REASON_SOURCE_UNAVAILABLE:
    case v1::Failure::REASON_SOURCE_EXHAUSTED:
    case v1::Failure::REASON_SOURCE_UNHEALTHY:
    case v1::Failure::REASON_FORKED:
    case v1::Failure::REASON_OTHER_RELEASE:
      return absl::StatusCode::kFailedPrecondition;
    case v1::Failure::REASON_BEYOND_LIMIT:
    case v1::Failure::REASON_OUT_OF_MEMORY:
      return absl::StatusCode::kResourceExhausted;
    case v1::Failure::REASON_FORBIDDEN:
      return absl::StatusCode::kPermissionDenied;
    case v1::Failure::REASON_CANCELLED:
      return absl::StatusCode::kCancelled;
    case v1::Failure::REASON_SERVER_UNAVAILABLE:
      return absl::StatusCode::kUnavailable;
    default:
      return absl::StatusCode::kInternal;
  }
}

// A status that carries its reason and its field. In its message, write a
// field's name between backquotes.
template <typename... Parts>
absl::Status Fail(v1::Failure::Reason reason, absl::string_view field,
                  const Parts&... message) {
  v1::Failure failure;
  failure.set_reason(reason);
  failure.set_field(std::string(field));
  absl::Status status(CodeOf(reason), absl::StrCat(message...));
  status.SetPayload(kFailurePayload, absl::Cord(failure.SerializeAsString()));
  return status;
}

template <typename... Parts>
absl::Status Invalid(absl::string_view field, const Parts&... message) {
  return Fail(v1::Failure::REASON_INVALID_FIELD, field, message...);
}

// Returns the reason, field and text of any error. An error that Fail() did not
// make gets the first reason that has its status code.
inline v1::Failure FailureOf(const absl::Status& error) {
  v1::Failure failure;
  if (const auto payload = error.GetPayload(kFailurePayload);
      !payload || !failure.ParseFromString(std::string(*payload))) {
    int reason = v1::Failure::REASON_INVALID_FIELD;
    while (reason < v1::Failure::REASON_INTERNAL &&
           CodeOf(static_cast<v1::Failure::Reason>(reason)) != error.code())
      ++reason;
    failure.set_reason(static_cast<v1::Failure::Reason>(reason));
  }
  failure.set_text(std::string(error.message()));
  return failure;
}

// Returns `error` with text added around its message. Its code, reason and
// field are kept.
inline absl::Status WithContext(absl::string_view before,
                                const absl::Status& error,
                                absl::string_view after = "") {
  absl::Status longer(error.code(),
                      absl::StrCat(before, error.message(), after));
  if (const auto payload = error.GetPayload(kFailurePayload))
    longer.SetPayload(kFailurePayload, *payload);
  return longer;
}

// Whether a request, a model or the configuration has such a field.
inline bool IsFieldName(const std::string& name) {
  const auto has_it = [&](const google::protobuf::Descriptor* message) {
    return message->FindFieldByName(name) != nullptr;
  };
  const google::protobuf::Descriptor& kinds = *v1::Model::descriptor();
  for (int i = 0; i < kinds.field_count(); ++i) {
    if (has_it(kinds.field(i)->message_type())) return true;
  }
  // `project` is a flag and a keyword of the front ends alone.
  return name == "project" || has_it(v1::SubscribeRequest::descriptor()) ||
         has_it(v1::Graph::descriptor()) ||
         has_it(v1::SourceConfig::descriptor()) ||
         has_it(v1::Config::descriptor());
}

// `text`, with spell(name) in place of each field's name and its backquotes.
inline std::string Reword(
    absl::string_view text,
    const std::function<std::string(const std::string&)>& spell) {
  std::string reworded;
  for (;;) {
    const size_t open = text.find('`');
    const size_t close = text.find('`', std::min(open, text.size()) + 1);
    if (close == absl::string_view::npos) return absl::StrCat(reworded, text);
    const std::string name(text.substr(open + 1, close - open - 1));
    const bool is_field = IsFieldName(name);
    absl::StrAppend(&reworded, text.substr(0, open),
                    is_field ? spell(name) : "`");
    text.remove_prefix((is_field ? close : open) + 1);
  }
}

// Removes the backquotes around field names, for users who type a field's name
// just as the messages spell it.
inline std::string InPlainWords(absl::string_view text) {
  return Reword(text, [](const std::string& name) { return name; });
}

}  // namespace readonce

#endif  // READONCE_DAEMON_CATALOG_FAILURE_H_
