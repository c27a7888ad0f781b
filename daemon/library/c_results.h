// Helpers with which the functions of readonce.h take messages, and return
// results and errors. They keep C++ exceptions from reaching a C caller.
#ifndef READONCE_DAEMON_LIBRARY_C_RESULTS_H_
#define READONCE_DAEMON_LIBRARY_C_RESULTS_H_

#include <exception>
#include <new>
#include <type_traits>

#include "absl/status/statusor.h"
#include "daemon/library/readonce.h"
#include "daemon/workers/limits.h"
#include "google/protobuf/message.h"

namespace readonce::library {

readonce_error* NewError(const absl::Status& status);
// Returns a static error, for when there is no memory even to make one.
readonce_error* NoMemoryError();

// Runs `work`, which gives a pointer or a status. On failure it returns null
// and sets *error, as readonce.h promises.
template <typename Work, typename Result = std::invoke_result_t<Work>>
typename Result::value_type Guarded(readonce_error** error,
                                    Work work) noexcept {
  if (error != nullptr) *error = nullptr;
  try {
    Result result;
    try {
      result = workers::CatchingOutOfMemory(work);
    } catch (const std::exception& exception) {
      result = absl::InternalError(exception.what());
    }
    if (result.ok()) return *result;
    if (error != nullptr) *error = NewError(result.status());
  } catch (const std::bad_alloc&) {
    if (error != nullptr) *error = NoMemoryError();
  }
  return nullptr;
}

absl::Status CheckHandle(const void* handle);

absl::Status Decode(const void* data, size_t size, readonce_encoding encoding,
                    google::protobuf::Message& message);
// Serializes `message` into a new buffer, which the caller frees with
// readonce_free().
absl::StatusOr<char*> Encode(const google::protobuf::Message& message,
                             readonce_encoding encoding, size_t* size);

}  // namespace readonce::library

#endif  // READONCE_DAEMON_LIBRARY_C_RESULTS_H_
