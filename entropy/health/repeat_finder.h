// The health test that notices when a stretch of bytes comes a second time. It
// keeps fingerprints in tables of a fixed size, never the bytes. It also picks
// the landmarks by which the ledger recognises a capture's content.
#ifndef READONCE_ENTROPY_HEALTH_REPEAT_FINDER_H_
#define READONCE_ENTROPY_HEALTH_REPEAT_FINDER_H_

#include <cstddef>
#include <cstdint>
#include <set>
#include <span>
#include <vector>

namespace readonce::entropy {

class RepeatFinder {
 public:
  enum class Depth {
    // Finds repeats of aligned stretches among the last few kB, which is cheap
    // enough for RDRAND.
    kQuick,
    // Finds repeats at any alignment among the last few MB, and long repeats at
    // any distance.
    kThorough,
  };
  static constexpr size_t kLandmarks = 32;

  // `stretch_bytes` is a multiple of 16, and with kQuick is 16.
  RepeatFinder(size_t stretch_bytes, Depth depth);

  // Takes the next bytes. Returns whether they repeat earlier ones.
  bool Repeats(std::span<const uint8_t> block);

  // With kThorough, the smallest fingerprints so far. Two streams that have a
  // fair part of their content in common, at any offset, share some.
  const std::set<uint64_t>& Landmarks() const { return landmarks_; }

 private:
  bool RepeatsThoroughly(std::span<const uint8_t> block);

  const size_t stretch_bytes_;
  const Depth depth_;
  // Each slot of these tables holds the latest, and the smallest, fingerprint
  // that has hashed to it. The smallest lasts, and so shows distant repeats.
  std::vector<uint64_t> latest_;
  std::vector<uint64_t> smallest_;
  std::set<uint64_t> landmarks_;
  // The bytes at which a whole stretch does not start yet, and their offset.
  std::vector<uint8_t> pending_;
  uint64_t offset_ = 0;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_HEALTH_REPEAT_FINDER_H_
