// readonce.h, over the C++ facade. No exception gets out.
#include <cstdlib>
#include <cstring>
#include <exception>
#include <limits>
#include <new>
#include <string>
#include <utility>

#include "daemon/library/flat_batch.h"
#include "daemon/library/message_encoding.h"
#include "daemon/library/readonce.h"
#include "daemon/library/sampler.h"
#include "daemon/workers/limits.h"
#include "daemon/workers/quiet_protobuf.h"
#include "entropy/status_macros.h"

struct readonce_sampler {
  readonce::Sampler sampler;
  readonce::KeepWaiting keep_waiting;
};

struct readonce_stream {
  readonce::Stream stream;
  readonce::v1::Sample sample;
  readonce::library::FlatBatch batch;
  readonce_layout layout;
};

struct readonce_error {
  readonce_reason reason;
  std::string field;
  std::string text;
  std::string message;
};

namespace readonce::library {
namespace {

using google::protobuf::Message;

constexpr size_t kMostFlatBytes = 64 << 20;

static_assert(int{READONCE_INVALID_FIELD} ==
                  v1::Failure::REASON_INVALID_FIELD &&
              int{READONCE_CANCELLED} == v1::Failure::REASON_CANCELLED &&
              int{READONCE_INTERNAL} == v1::Failure::Reason_MAX);

// For when there is no memory even for an error. Its strings are short enough
// to need none.
readonce_error no_memory{READONCE_OUT_OF_MEMORY, "", "out of memory",
                         "out of memory"};

readonce_error* NewError(const absl::Status& status) {
  const v1::Failure failure = FailureOf(status);
  return new readonce_error{static_cast<readonce_reason>(failure.reason()),
                            failure.field(), failure.text(),
                            InPlainWords(failure.text())};
}

// Runs `work`, which gives a pointer or an error, as the header promises.
template <typename Result, typename Work>
Result* Guarded(readonce_error** error, Work work) noexcept {
  if (error != nullptr) *error = nullptr;
  try {
    absl::StatusOr<Result*> result;
    try {
      result = workers::CatchingOutOfMemory(
          [&]() -> absl::StatusOr<Result*> { return work(); });
    } catch (const std::exception& exception) {
      result = absl::InternalError(exception.what());
    }
    if (result.ok()) return *result;
    if (error != nullptr) *error = NewError(result.status());
  } catch (const std::bad_alloc&) {
    if (error != nullptr) *error = &no_memory;
  }
  return nullptr;
}

absl::Status CheckHandle(const void* handle) {
  return handle != nullptr ? absl::OkStatus()
                           : Invalid("", "the handle is NULL");
}

absl::Status UnknownEncoding() {
  return Invalid(
      "",
      "the encoding must be READONCE_BINARY, READONCE_TEXT or READONCE_JSON");
}

absl::Status Decode(const void* data, size_t size, readonce_encoding encoding,
                    Message& message) {
  if (size == 0) return absl::OkStatus();
  if (data == nullptr || size > size_t{std::numeric_limits<int>::max()})
    return Invalid("", "a message must not be NULL, and must be under 2 GiB");
  const workers::QuietProtobuf quiet;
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
  const workers::QuietProtobuf quiet;
  std::string bytes;
  if (encoding == READONCE_BINARY) {
    message.SerializeToString(&bytes);
  } else if (encoding == READONCE_TEXT) {
    google::protobuf::TextFormat::PrintToString(message, &bytes);
  } else if (encoding == READONCE_JSON) {
    bytes = JsonOf(message);
  } else {
    return UnknownEncoding();
  }
  char* const copy = new char[bytes.size() + 1];
  std::memcpy(copy, bytes.c_str(), bytes.size() + 1);
  if (size != nullptr) *size = bytes.size();
  return copy;
}

absl::Status CheckNotForked(const readonce_stream& stream) {
  absl::Status status = stream.stream.status();
  return !status.ok() && readonce::FailureOf(status).reason() ==
                             v1::Failure::REASON_FORKED
             ? status
             : absl::OkStatus();
}

absl::StatusOr<const v1::Header*> HeaderOf(readonce_stream* stream) {
  RO_RETURN_IF_ERROR(CheckHandle(stream));
  if (const v1::Header* const header = stream->stream.Header()) return header;
  return stream->stream.status();
}

absl::StatusOr<const readonce_batch*> NextBatch(readonce_stream* stream,
                                                size_t most) {
  RO_RETURN_IF_ERROR(CheckHandle(stream));
  if (most == 0) return Invalid("", "ask for at least one sample at a time");
  FlatBatch& batch = stream->batch;
  try {
    batch.Clear();
    while (batch.count() < most && batch.bytes() < kMostFlatBytes &&
           stream->stream.Next(stream->sample))
      batch.Add(stream->sample);
  } catch (...) {
    // Going on would leave out the samples that are lost.
    stream->stream.Cancel();
    throw;
  }
  // After a fork in the interrupt function, these samples are the parent's.
  RO_RETURN_IF_ERROR(CheckNotForked(*stream));
  if (batch.count() > 0) return batch.View();
  RO_RETURN_IF_ERROR(stream->stream.status());
  return nullptr;
}

}  // namespace

extern "C" {

const char* readonce_version() { return READONCE_VERSION; }

readonce_sampler* readonce_open(const void* config, size_t size,
                                readonce_encoding encoding,
                                readonce_error** error) {
  return Guarded<readonce_sampler>(
      error, [&]() -> absl::StatusOr<readonce_sampler*> {
        v1::Config message;
        RO_RETURN_IF_ERROR(Decode(config, size, encoding, message));
        RO_ASSIGN_OR_RETURN(Sampler sampler, Sampler::Open(std::move(message)));
        return new readonce_sampler{std::move(sampler), nullptr};
      });
}

void readonce_close(readonce_sampler* sampler) { delete sampler; }

void readonce_set_interrupt(readonce_sampler* sampler,
                            int (*interrupted)(void* context), void* context) {
  if (sampler == nullptr) return;
  sampler->keep_waiting = [=](const v1::Progress& /*progress*/) {
    return interrupted == nullptr || interrupted(context) == 0;
  };
}

readonce_stream* readonce_sample(const readonce_sampler* sampler,
                                 const void* request, size_t size,
                                 readonce_encoding encoding,
                                 readonce_error** error) {
  return Guarded<readonce_stream>(
      error, [&]() -> absl::StatusOr<readonce_stream*> {
        RO_RETURN_IF_ERROR(CheckHandle(sampler));
        v1::SubscribeRequest message;
        RO_RETURN_IF_ERROR(Decode(request, size, encoding, message));
        return new readonce_stream{
            sampler->sampler.Sample(std::move(message), sampler->keep_waiting),
            {},
            {},
            {}};
      });
}

const readonce_batch* readonce_next(readonce_stream* stream, size_t most,
                                    readonce_error** error) {
  return Guarded<const readonce_batch>(error,
                                       [&] { return NextBatch(stream, most); });
}

const readonce_layout* readonce_stream_layout(readonce_stream* stream,
                                              readonce_error** error) {
  return Guarded<readonce_layout>(
      error, [&]() -> absl::StatusOr<readonce_layout*> {
        RO_ASSIGN_OR_RETURN(const v1::Header* const header, HeaderOf(stream));
        const v1::Layout& layout = header->layout();
        stream->layout = {
            layout.dimensions(), layout.marked(), layout.real(),
            static_cast<uint32_t>(layout.shape_size()),
            layout.shape().empty() ? nullptr : layout.shape().data()};
        return &stream->layout;
      });
}

char* readonce_stream_header(readonce_stream* stream,
                             readonce_encoding encoding, size_t* size,
                             readonce_error** error) {
  return Guarded<char>(error, [&]() -> absl::StatusOr<char*> {
    RO_ASSIGN_OR_RETURN(const v1::Header* const header, HeaderOf(stream));
    return Encode(*header, encoding, size);
  });
}

char* readonce_stream_stats(readonce_stream* stream, readonce_encoding encoding,
                            size_t* size, readonce_error** error) {
  return Guarded<char>(error, [&]() -> absl::StatusOr<char*> {
    RO_RETURN_IF_ERROR(CheckHandle(stream));
    RO_RETURN_IF_ERROR(CheckNotForked(*stream));
    return Encode(stream->stream.stats(), encoding, size);
  });
}

void readonce_cancel(readonce_stream* stream) {
  if (stream != nullptr) stream->stream.Cancel();
}

void readonce_stream_close(readonce_stream* stream) { delete stream; }

char* readonce_estimate(const readonce_sampler* sampler, const void* request,
                        size_t request_size, readonce_encoding encoding,
                        size_t* size, readonce_error** error) {
  return Guarded<char>(error, [&]() -> absl::StatusOr<char*> {
    RO_RETURN_IF_ERROR(CheckHandle(sampler));
    v1::SubscribeRequest message;
    RO_RETURN_IF_ERROR(Decode(request, request_size, encoding, message));
    RO_ASSIGN_OR_RETURN(
        const v1::EstimateResponse estimate,
        sampler->sampler.Estimate(std::move(message), sampler->keep_waiting));
    return Encode(estimate, encoding, size);
  });
}

char* readonce_models(const readonce_sampler* sampler,
                      readonce_encoding encoding, size_t* size,
                      readonce_error** error) {
  return Guarded<char>(error, [&]() -> absl::StatusOr<char*> {
    RO_RETURN_IF_ERROR(CheckHandle(sampler));
    RO_ASSIGN_OR_RETURN(const auto models, sampler->sampler.ListModels());
    return Encode(models, encoding, size);
  });
}

char* readonce_status(const readonce_sampler* sampler,
                      readonce_encoding encoding, size_t* size,
                      readonce_error** error) {
  return Guarded<char>(error, [&]() -> absl::StatusOr<char*> {
    RO_RETURN_IF_ERROR(CheckHandle(sampler));
    RO_ASSIGN_OR_RETURN(const auto status, sampler->sampler.GetStatus());
    return Encode(status, encoding, size);
  });
}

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
