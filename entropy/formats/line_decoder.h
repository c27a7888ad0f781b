#ifndef READONCE_ENTROPY_FORMATS_LINE_DECODER_H_
#define READONCE_ENTROPY_FORMATS_LINE_DECODER_H_

#include <algorithm>
#include <cstdint>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "entropy/formats/layout.h"
#include "entropy/formats/lines.h"

namespace readonce::entropy {

// Turns the lines of one text format into bytes. More lines only ever add to
// the bytes, so a file that grows is the same capture.
class LineDecoder {
 public:
  virtual ~LineDecoder() = default;

  virtual absl::Status Decode(const Line& line,
                              std::vector<uint8_t>& bytes) = 0;
  virtual void Finish(std::vector<uint8_t>& /*bytes*/) {}
  // Whether the line is sure to give no bytes, wherever it stands.
  virtual bool Rejects(const Line& /*line*/) const { return false; }
  // An error if what it has decoded, perhaps the `last`, cannot be random.
  virtual absl::Status Judge(bool /*last*/) { return absl::OkStatus(); }
  // For a format whose bytes change beyond recognition when its first lines are
  // cut off: fingerprints of the lines so far that do not.
  virtual std::set<uint64_t> Landmarks() const { return {}; }
};

// These two are part of the ledger's format.
inline uint64_t MixForLandmark(uint64_t word) {
  for (int round = 0; round < 3; ++round)
    word = (word ^ word >> 32) * 0x9e3779b97f4a7c15;
  return word;
}
inline void KeepSmallest(uint64_t hash, std::set<uint64_t>& landmarks) {
  constexpr size_t kKept = 32;
  if (landmarks.size() == kKept && hash > *landmarks.rbegin()) return;
  landmarks.insert(hash);
  if (landmarks.size() > kKept) landmarks.erase(--landmarks.end());
}

// What a detector made of the first lines of a file.
struct Detection {
  std::unique_ptr<LineDecoder> decoder;  // Null if the format is another.
  std::string description;
  size_t title_lines = 0;  // Of the sample; they are not to be decoded.
  bool published = false;  // Whether everyone has these values.
};

// An error means that the format is this one but the layout is ambiguous; it
// names the flag that settles it. `sample` is not empty.
using Detector = absl::StatusOr<Detection>(std::span<const Line> sample,
                                           const FormatRequest& request);

Detector DetectBeacon, DetectEvents, DetectJson, DetectDieharder, DetectDump,
    DetectBase64, DetectNumerals;

inline constexpr size_t kMaxTitleLines = 32;

// How many of the first lines do not fit the body.
template <typename Fits>
size_t CountTitleLines(std::span<const Line> sample, Fits fits) {
  size_t count = 0;
  const size_t most =
      std::min(sample.size() - Body(sample).size(), kMaxTitleLines);
  while (count < most && sample[count].ends && !fits(count)) {
    ++count;
  }
  return count;
}

inline absl::Status AmbiguousByteOrder(const std::string& what) {
  return absl::InvalidArgumentError(
      what +
      ", whose byte order is ambiguous; give `source_byte_order` little (as "
      "od and hexdump write on a PC) or big");
}

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_FORMATS_LINE_DECODER_H_
