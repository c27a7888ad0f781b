// The way into this folder: Decode() detects how a file or a stream stores its
// random bits, whether as bytes, hex, JSON or otherwise, and gives a reader of
// the bits as packed bytes. docs/sources.md lists the formats.
#ifndef READONCE_ENTROPY_FORMATS_DECODED_READER_H_
#define READONCE_ENTROPY_FORMATS_DECODED_READER_H_

#include <functional>
#include <memory>
#include <set>
#include <string>

#include "absl/status/statusor.h"
#include "entropy/byte_reader.h"
#include "entropy/formats/layout.h"

namespace readonce::entropy {

// How much of a text is looked at to tell its format.
inline constexpr size_t kFileSampleBytes = 1 << 16;
inline constexpr size_t kStreamSampleBytes = 1 << 13;

struct Decoded {
  std::unique_ptr<ByteReader> reader;
  std::string description;  // What was detected.
  // This calls LineDecoder::Landmarks(). It is null for binary input, and valid
  // while `reader` lives.
  std::function<std::set<uint64_t>()> landmarks = nullptr;
  bool published = false;  // Whether the values are public, as a beacon's are.
  // This tells whether the request's `skip` has dropped a line that may be
  // data. It too is null for binary input, and valid while `reader` lives.
  std::function<bool()> skipped_data = nullptr;
};

// Tells the format of `input` from its first bytes, and decodes it as a stream,
// in bounded memory. Text that is ambiguous or damaged is INVALID_ARGUMENT.
absl::StatusOr<Decoded> Decode(std::unique_ptr<ByteReader> input,
                               const FormatRequest& request,
                               size_t sample_bytes, Waiter& waiter);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_FORMATS_DECODED_READER_H_
