#include "daemon/library/c_results.h"

#include <cstring>
#include <limits>
#include <string>

#include "daemon/catalog/failure.h"
#include "daemon/library/message_encoding.h"
#include "daemon/versions/protobuf.h"

struct readonce_error {
  readonce_reason reason;
  std::string field;
  std::string text;
  std::string message;
};

namespace readonce::library {
namespace {

using google::protobuf::Message;

static_assert(int{READONCE_INVALID_FIELD} ==
                  v1::Failure::REASON_INVALID_FIELD &&
              int{READONCE_CANCELLED} == v1::Failure::REASON_CANCELLED &&
              int{READONCE_OTHER_RELEASE} == v1::Failure::Reason_MAX);

// This error's strings are short enough to need no allocation.
readonce_error no_memory{READONCE_OUT_OF_MEMORY, "", "out of memory",
                         "out of memory"};

absl::Status UnknownEncoding() {
  return Invalid(
      "",
      "the encoding must be READONCE_BINARY, READONCE_TEXT or READONCE_JSON");
}

}  // namespace

readonce_error* NewError(const absl::Status& status) {
  const v1::Failure failure = FailureOf(status);
  return new readonce_error{static_cast<readonce_reason>(failure.reason()),
                            failure.field(), failure.text(),
                            InPlainWords(failure.text())};
}

readonce_error* NoMemoryError() { return &no_memory; }

absl::Status CheckHandle(const void* handle) {
  return handle != nullptr ? absl::OkStatus()
                           : Invalid("", "the handle is NULL");
}

absl::Status Decode(const void* data, size_t size, readonce_encoding encoding,
                    Message& message) {
  if (size == 0) return absl::OkStatus();
  if (data == nullptr || size > size_t{std::numeric_limits<int>::max()})
    return Invalid("", "a message must not be NULL, and must be under 2 GiB");
  const versions::QuietProtobuf quiet;
  const auto text = [&] {
    return std::string(static_cast<const char*>(data), size);
  };
  absl::Status status;
  if (encoding == READONCE_TEXT) {
    status = ParseText(text(), message);
  } else if (encoding == READONCE_JSON) {
    status = ParseJson(text(), message);
  } else if (encoding != READONCE_BINARY) {
    return UnknownEncoding();
  } else if (!message.ParseFromArray(data, static_cast<int>(size))) {
    status = absl::InvalidArgumentError("it is not in Protobuf's wire format");
  }
  if (status.ok()) return status;
  return Invalid("", "cannot read the ", message.GetDescriptor()->name(), ": ",
                 status.message());
}

absl::StatusOr<char*> Encode(const Message& message, readonce_encoding encoding,
                             size_t* size) {
  const versions::QuietProtobuf quiet;
  std::string bytes;
  bool encoded = true;
  if (encoding == READONCE_BINARY) {
    encoded = message.SerializeToString(&bytes);
  } else if (encoding == READONCE_TEXT) {
    encoded = google::protobuf::TextFormat::PrintToString(message, &bytes);
  } else if (encoding == READONCE_JSON) {
    bytes = JsonOf(message);
  } else {
    return UnknownEncoding();
  }
  if (!encoded) return Invalid("", "a message must be under 2 GiB");
  char* const copy = new char[bytes.size() + 1];
  std::memcpy(copy, bytes.c_str(), bytes.size() + 1);
  if (size != nullptr) *size = bytes.size();
  return copy;
}

extern "C" {

void readonce_free(char* message) { delete[] message; }

readonce_reason readonce_error_reason(const readonce_error* error) {
  return error->reason;
}
const char* readonce_error_field(const readonce_error* error) {
  return error->field.c_str();
}
const char* readonce_error_message(const readonce_error* error) {
  return error->message.c_str();
}
const char* readonce_error_text(const readonce_error* error) {
  return error->text.c_str();
}

void readonce_error_free(readonce_error* error) {
  if (error != &no_memory) delete error;
}

}  // extern "C"
}  // namespace readonce::library
