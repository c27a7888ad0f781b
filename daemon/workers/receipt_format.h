// The bytes of a receipt, which docs/receipts.md describes: a first line, and
// then frames, each with a checksum that also covers all that went before.
#ifndef READONCE_DAEMON_WORKERS_RECEIPT_FORMAT_H_
#define READONCE_DAEMON_WORKERS_RECEIPT_FORMAT_H_

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "entropy/sha256.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::workers {

inline constexpr absl::string_view kReceiptLine = "readonce receipt 1\n";

struct FrameHead {
  enum Kind : uint16_t {
    kOpening = 1,  // A v1::ReceiptOpening.
    kBits = 2,     // The lane's next words.
    kSamples = 3,  // A SampleMark.
    kClosing =
        4,  // Eight bytes with the v1::Failure::Reason, or 0 if all went well.
    kOutput = 5,  // A v1::ReceiptOutput.
  };
  // A head is stored twice, the second time with every bit inverted. So a
  // damaged length cannot pass for a file that was cut short.
  static constexpr size_t kBytes = 16;
  static std::optional<FrameHead> Parse(absl::string_view bytes);

  uint16_t kind;
  uint16_t lane;
  uint32_t length;
};

// It says that the bits so far give the stream's first `samples`.
struct SampleMark {
  uint64_t samples = 0;
  entropy::Digest digest = {};

  // Returns the mark that follows once these samples are added.
  SampleMark After(const v1::Packed& more) const;
  bool operator==(const SampleMark&) const = default;
};

using Checksum = std::array<char, 16>;
absl::Status CheckCanChecksum();
// `frame` is a head and its contents.
Checksum ChecksumOf(const Checksum& previous, absl::string_view frame);

// Returns room for a head, to which the caller appends the contents.
inline std::string NewFrame(absl::string_view contents = "") {
  return std::string(FrameHead::kBytes, '\0')
      .append(contents.data(), contents.size());
}
// Fills in the head, appends the checksum, and makes that the `last`.
void Seal(FrameHead::Kind kind, uint32_t lane, Checksum& last,
          std::string& frame);

template <typename Plain>
absl::string_view BytesOf(const Plain& plain) {
  return {reinterpret_cast<const char*>(&plain), sizeof(plain)};
}

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_RECEIPT_FORMAT_H_
