// What each text format implements: a Detector that recognises the format from
// a file's first lines, and a LineDecoder that turns lines into bytes.
// decoded_reader.cc tries the detectors in turn.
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
  // Returns an error if what has been decoded cannot be random. `last` says
  // that the input has ended.
  virtual absl::Status Judge(bool /*last*/) { return absl::OkStatus(); }
  // Returns fingerprints of the lines so far that survive when the first lines
  // are cut off, so that the ledger can recognise the rest. Only a format whose
  // decoded bytes would then change beyond recognition needs them.
  virtual std::set<uint64_t> Landmarks() const { return {}; }
};

// These two functions hash a landmark, and keep the 32 smallest. They are part
// of the ledger's format, so their results must never change.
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
  // This is null if the file is in some other format.
  std::unique_ptr<LineDecoder> decoder;
  std::string description;
  // This many of the first lines are a title, and are not to be decoded.
  size_t title_lines = 0;
  bool published = false;  // Whether the values are public, as a beacon's are.
};

// An error means that the format is this one but the layout is ambiguous; it
// names the flag that settles it. `sample` is not empty.
using Detector = absl::StatusOr<Detection>(std::span<const Line> sample,
                                           const FormatRequest& request);

Detector DetectBeacon, DetectEvents, DetectJson, DetectDieharder, DetectDump,
    DetectBase64, DetectNumerals;

inline constexpr size_t kMaxTitleLines = 32;

// Counts the title lines: those at the start for which fits(index) is false.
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
