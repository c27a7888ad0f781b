// Implements the samplers and streams of readonce.h, on top of the C++
// interface in sampler.h.
#include <string>
#include <utility>

#include "daemon/library/c_results.h"
#include "daemon/library/flat_batch.h"
#include "daemon/library/readonce.h"
#include "daemon/library/replay.h"
#include "daemon/library/sampler.h"
#include "entropy/status_macros.h"

struct readonce_sampler {
  readonce::Sampler sampler;
  readonce::KeepWaiting keep_waiting;
};

struct readonce_prepared {
  readonce::Prepared prepared;
  readonce::KeepWaiting keep_waiting;
};

struct readonce_stream {
  readonce::Stream stream;
  readonce::v1::Sample sample = {};
  readonce::library::FlatBatch batch = {};
  readonce_layout layout = {};
  std::string text = {};
};

namespace readonce::library {
namespace {

constexpr size_t kMostFlatBytes = 64 << 20;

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
  stream->stream.FlushReceipt();
  if (batch.count() > 0) return batch.View();
  RO_RETURN_IF_ERROR(stream->stream.status());
  return nullptr;
}

const std::string* TextIn(const v1::Header& header, readonce_text kind,
                          size_t index) {
  const auto item = [&](const auto& list) {
    return std::cmp_less(index, list.size()) ? &list[static_cast<int>(index)]
                                             : nullptr;
  };
  switch (kind) {
    case READONCE_WARNINGS:
      return item(header.warnings());
    case READONCE_NOTES:
      return item(header.notes());
    case READONCE_NAMES:
      return item(header.layout().names());
    case READONCE_VALUE_NAMES:
      return item(header.layout().value_names());
    case READONCE_SOURCE:
      return index == 0 ? &header.source().name() : nullptr;
    case READONCE_METHOD:
      return index == 0 ? &header.method() : nullptr;
    case READONCE_SYSTEM:  // Only a placement has one.
      break;
  }
  return nullptr;
}

}  // namespace

extern "C" {

const char* readonce_version() { return READONCE_VERSION; }

readonce_sampler* readonce_open(const void* config, size_t size,
                                readonce_encoding encoding,
                                readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<readonce_sampler*> {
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
  return Guarded(error, [&]() -> absl::StatusOr<readonce_stream*> {
    RO_RETURN_IF_ERROR(CheckHandle(sampler));
    v1::SubscribeRequest message;
    RO_RETURN_IF_ERROR(Decode(request, size, encoding, message));
    return new readonce_stream{
        sampler->sampler.Sample(std::move(message), sampler->keep_waiting)};
  });
}

readonce_prepared* readonce_prepare(const readonce_sampler* sampler,
                                    const void* request, size_t size,
                                    readonce_encoding encoding,
                                    readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<readonce_prepared*> {
    RO_RETURN_IF_ERROR(CheckHandle(sampler));
    v1::SubscribeRequest message;
    RO_RETURN_IF_ERROR(Decode(request, size, encoding, message));
    RO_ASSIGN_OR_RETURN(
        Prepared prepared,
        sampler->sampler.Prepare(std::move(message), sampler->keep_waiting));
    return new readonce_prepared{std::move(prepared), sampler->keep_waiting};
  });
}

readonce_stream* readonce_sample_prepared(const readonce_prepared* prepared,
                                          const void* request, size_t size,
                                          readonce_encoding encoding,
                                          readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<readonce_stream*> {
    RO_RETURN_IF_ERROR(CheckHandle(prepared));
    v1::SubscribeRequest message;
    RO_RETURN_IF_ERROR(Decode(request, size, encoding, message));
    return new readonce_stream{
        prepared->prepared.Sample(message, prepared->keep_waiting)};
  });
}

readonce_stream* readonce_couple(const readonce_sampler* sampler,
                                 const readonce_chain* chain,
                                 const void* request, size_t size,
                                 readonce_encoding encoding,
                                 readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<readonce_stream*> {
    RO_RETURN_IF_ERROR(CheckHandle(sampler));
    RO_RETURN_IF_ERROR(CheckHandle(chain));
    v1::SubscribeRequest message;
    RO_RETURN_IF_ERROR(Decode(request, size, encoding, message));
    return new readonce_stream{sampler->sampler.Couple(
        *chain, std::move(message), sampler->keep_waiting)};
  });
}

readonce_stream* readonce_record(readonce_stream* stream, const char* path,
                                 readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<readonce_stream*> {
    RO_RETURN_IF_ERROR(CheckHandle(stream));
    RO_RETURN_IF_ERROR(CheckHandle(path));
    RO_RETURN_IF_ERROR(stream->stream.Record(path));
    return stream;
  });
}

readonce_stream* readonce_replay(const readonce_sampler* sampler,
                                 const char* path, const void* request,
                                 size_t size, readonce_encoding encoding,
                                 readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<readonce_stream*> {
    RO_RETURN_IF_ERROR(CheckHandle(sampler));
    RO_RETURN_IF_ERROR(CheckHandle(path));
    v1::SubscribeRequest expected;
    if (size > 0) RO_RETURN_IF_ERROR(Decode(request, size, encoding, expected));
    return new readonce_stream{sampler->sampler.Replay(
        path, size > 0 ? &expected : nullptr, sampler->keep_waiting)};
  });
}

char* readonce_receipt_request(const char* path, readonce_encoding encoding,
                               size_t* size, readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<char*> {
    RO_RETURN_IF_ERROR(CheckHandle(path));
    entropy::ThreadWaiter waiter;
    RO_ASSIGN_OR_RETURN(const auto receipt,
                        Receipt::Open(path, waiter, /*only_opening=*/true));
    return Encode(receipt->opening.request(), encoding, size);
  });
}

const char* readonce_check_digests(const char* path, const double* numbers,
                                   const double* sizes, size_t count,
                                   readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<const char*> {
    RO_RETURN_IF_ERROR(CheckHandle(path));
    entropy::ThreadWaiter waiter;
    RO_ASSIGN_OR_RETURN(const auto receipt, Receipt::Open(path, waiter));
    RO_RETURN_IF_ERROR(CheckDigests(*receipt, numbers, {sizes, count}));
    return path;
  });
}

void readonce_prepared_free(readonce_prepared* prepared) { delete prepared; }

const readonce_batch* readonce_next(readonce_stream* stream, size_t most,
                                    readonce_error** error) {
  return Guarded(error, [&] { return NextBatch(stream, most); });
}

const readonce_layout* readonce_stream_layout(readonce_stream* stream,
                                              readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<readonce_layout*> {
    RO_ASSIGN_OR_RETURN(const v1::Header* const header, HeaderOf(stream));
    const v1::Layout& layout = header->layout();
    stream->layout = {layout.dimensions(),
                      layout.marked(),
                      layout.real(),
                      static_cast<uint32_t>(layout.shape_size()),
                      layout.shape().empty() ? nullptr : layout.shape().data(),
                      layout.drawing().low().data(),
                      layout.drawing().high().data()};
    return &stream->layout;
  });
}

const char* readonce_stream_text(readonce_stream* stream, readonce_text kind,
                                 size_t index, readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<const char*> {
    RO_ASSIGN_OR_RETURN(const v1::Header* const header, HeaderOf(stream));
    const std::string* const text = TextIn(*header, kind, index);
    if (text == nullptr) return nullptr;
    const bool names_fields =
        kind == READONCE_WARNINGS || kind == READONCE_NOTES;
    stream->text = names_fields ? InPlainWords(*text) : *text;
    return stream->text.c_str();
  });
}

char* readonce_stream_header(readonce_stream* stream,
                             readonce_encoding encoding, size_t* size,
                             readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<char*> {
    RO_ASSIGN_OR_RETURN(const v1::Header* const header, HeaderOf(stream));
    return Encode(*header, encoding, size);
  });
}

char* readonce_stream_stats(readonce_stream* stream, readonce_encoding encoding,
                            size_t* size, readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<char*> {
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
  return Guarded(error, [&]() -> absl::StatusOr<char*> {
    RO_RETURN_IF_ERROR(CheckHandle(sampler));
    v1::SubscribeRequest message;
    RO_RETURN_IF_ERROR(Decode(request, request_size, encoding, message));
    RO_ASSIGN_OR_RETURN(
        const v1::EstimateResponse estimate,
        sampler->sampler.Estimate(std::move(message), sampler->keep_waiting));
    return Encode(estimate, encoding, size);
  });
}

char* readonce_solve(const readonce_sampler* sampler, const void* request,
                     size_t request_size, readonce_encoding encoding,
                     readonce_encoding answer_encoding, size_t* size,
                     readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<char*> {
    RO_RETURN_IF_ERROR(CheckHandle(sampler));
    v1::SubscribeRequest message;
    RO_RETURN_IF_ERROR(Decode(request, request_size, encoding, message));
    RO_ASSIGN_OR_RETURN(
        const v1::SolveResponse solution,
        sampler->sampler.Solve(std::move(message), sampler->keep_waiting));
    return Encode(solution, answer_encoding, size);
  });
}

char* readonce_models(const readonce_sampler* sampler,
                      readonce_encoding encoding, size_t* size,
                      readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<char*> {
    RO_RETURN_IF_ERROR(CheckHandle(sampler));
    RO_ASSIGN_OR_RETURN(const auto models, sampler->sampler.ListModels());
    return Encode(models, encoding, size);
  });
}

char* readonce_status(const readonce_sampler* sampler,
                      readonce_encoding encoding, size_t* size,
                      readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<char*> {
    RO_RETURN_IF_ERROR(CheckHandle(sampler));
    RO_ASSIGN_OR_RETURN(const auto status, sampler->sampler.GetStatus());
    return Encode(status, encoding, size);
  });
}

}  // extern "C"
}  // namespace readonce::library
