// The points of one band in the order of the scan, as a structure of arrays
// that the vector kernels can read.
//
// Most points are stored only as a key, which names their step (see bands.h).
// To touch a point is to give it a full LazyPoint too, so that it can keep
// revealed bits.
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

class BandPoints {
 public:
  // Keys, coarse coordinates, labels and tags may be read this far before the
  // first point and after the last. There x is infinite, so nothing is in
  // range, and the keys after the last point are above all others.
  static constexpr uint32_t kPadding = Bands::kWindow + 1;

  // A point's "tag" has its mark in the bits from this one up. The bits below
  // are 0 for an untouched point, and otherwise 1 plus its index among the
  // touched.
  static constexpr uint32_t kMarkShift = 25;
  static_assert(PointProcess::kMaxMarks <= 1 << (32 - kMarkShift));

  // Empties it, keeping its memory.
  void Reset(const Bands& bands, const BandIndex& band);
  // Makes room for so many points in all.
  void Reserve(size_t points) {
    if (points + 2 * kPadding > keys_.size()) [[unlikely]]
      Grow(points);
  }

  // There are three ways to fill it. The first is to write keys(), call
  // Untouch() on them, and then Locate(), which sets the size and computes the
  // coarse coordinates.
  void Untouch(uint32_t begin, uint32_t end);
  void Locate(uint32_t size);
  // The second is to Put() each point, and then call Locate().
  void Put(uint32_t index, const LazyPoint& point, Label label);
  // The third replaces its points by those of `proposals` that are not
  // rejected, or by all of them. `proposals` must be reset before it is used
  // again.
  void Keep(BandPoints& proposals, bool even_rejected);

  uint32_t size() const { return size_; }
  const BandIndex& band() const { return band_; }
  uint64_t* keys() { return keys_.data() + kPadding; }
  const uint64_t* keys() const { return keys_.data() + kPadding; }
  // Returns the points' coarse x, y or z, from the band's corner.
  const float* coarse(int axis) const {
    return coarse_[axis].data() + kPadding;
  }
  Label* labels() { return labels_.data() + kPadding; }
  const Label* labels() const { return labels_.data() + kPadding; }
  uint32_t* tags() { return tags_.data() + kPadding; }
  const uint32_t* tags() const { return tags_.data() + kPadding; }

  // Returns a copy of all that is known of a point.
  LazyPoint PointAt(uint32_t index) const;
  // Returns the point itself, so that more of it can be revealed. The reference
  // lasts until another point is touched for the first time.
  LazyPoint& Touch(uint32_t index);
  // Stores a point of the same step, with its mark and any revealed bits.
  void Update(uint32_t index, const LazyPoint& point);
  uint32_t mark(uint32_t index) const { return tags()[index] >> kMarkShift; }
  void Mark(uint32_t index, uint32_t mark) {
    tags()[index] = (tags()[index] & kTouchedAt) | mark << kMarkShift;
  }
  // Moves a point to close a gap. Call it only before Locate().
  void Move(uint32_t from, uint32_t to) {
    keys()[to] = keys()[from];
    tags()[to] = tags()[from];
  }

 private:
  static constexpr uint32_t kTouchedAt = (1 << kMarkShift) - 1;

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
  std::vector<uint32_t> tags_;
  std::vector<LazyPoint> touched_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_BAND_POINTS_H_
