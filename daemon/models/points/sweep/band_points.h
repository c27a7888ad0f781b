#ifndef READONCE_DAEMON_MODELS_POINTS_SWEEP_BAND_POINTS_H_
#define READONCE_DAEMON_MODELS_POINTS_SWEEP_BAND_POINTS_H_

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "daemon/models/points/label.h"
#include "daemon/models/points/lattice.h"
#include "daemon/models/points/sweep/bands.h"

namespace readonce::models {

// The points of one band in the order of the scan, as a structure of arrays.
class BandPoints {
 public:
  // Each array may be read this far before its first point and after its last.
  // There x is infinite, and the keys after it are above all others.
  static constexpr uint32_t kPadding = Bands::kWindow + 1;

  // Empties it, keeping its memory.
  void Reset(const Bands& bands, const BandIndex& band);
  // Makes room for so many points in all.
  void Reserve(size_t points) {
    if (points + 2 * kPadding > keys_.size()) [[unlikely]]
      Grow(points);
  }

  // Fills it: write keys() and untouch the points, then Locate() them all.
  void Untouch(uint32_t begin, uint32_t end);
  void Locate(uint32_t size);
  // Or point by point, and then Locate() them all.
  void Put(uint32_t index, const LazyPoint& point, Label label);
  // Or takes those of `proposals` that are not rejected.
  void Keep(BandPoints& proposals, bool even_rejected);

  uint32_t size() const { return size_; }
  const BandIndex& band() const { return band_; }
  uint64_t* keys() { return keys_.data() + kPadding; }
  const uint64_t* keys() const { return keys_.data() + kPadding; }
  // Coarse x, y or z, from the band's corner.
  const float* coarse(int axis) const {
    return coarse_[axis].data() + kPadding;
  }
  Label* labels() { return labels_.data() + kPadding; }
  const Label* labels() const { return labels_.data() + kPadding; }

  // All that is known of a point's place.
  LazyPoint PointAt(uint32_t index) const;
  // The same, in order to reveal more. The reference lasts until another point
  // is touched for the first time.
  LazyPoint& Touch(uint32_t index);
  // With a copy that has come to show more.
  void Update(uint32_t index, const LazyPoint& point);
  uint32_t mark(uint32_t index) const {
    return touched_at_[index] != 0 ? touched_[touched_at_[index] - 1].mark : 0;
  }
  // Before Locate().
  void Move(uint32_t from, uint32_t to) {
    keys()[to] = keys()[from];
    touched_at_[to] = touched_at_[from];
  }

 private:
  void Grow(size_t points);
  void PadEnd();
  template <int kDimensions>
  uint32_t CopyUnless(Label unwanted, const BandPoints& from);

  const Bands* bands_ = nullptr;
  BandIndex band_ = {};
  uint32_t size_ = 0;
  std::vector<uint64_t> keys_;
  std::array<std::vector<float>, 3> coarse_;
  std::vector<Label> labels_;
  // Few points ever show more than their step, or have a mark. This is 0 for
  // the others, and else counts from 1 in `touched_`.
  std::vector<uint32_t> touched_at_;
  std::vector<LazyPoint> touched_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_BAND_POINTS_H_
