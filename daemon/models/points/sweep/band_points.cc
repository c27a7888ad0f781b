#include "daemon/models/points/sweep/band_points.h"

#include <algorithm>
#include <limits>
#include <new>

namespace readonce::models {

void BandPoints::Reset(const Bands& bands, const BandIndex& band) {
  bands_ = &bands;
  band_ = band;
  touched_.clear();
  Reserve(0);
  Locate(0);
}

void BandPoints::Untouch(uint32_t begin, uint32_t end) {
  std::fill(tags() + begin, tags() + end, 0);
}

void BandPoints::Locate(uint32_t size) {
  size_ = size;
  PadEnd();
  const uint64_t* const key = keys();
  float* const x = coarse_[0].data() + kPadding;
  const uint32_t cross_bits = bands_->cross_bits();
  for (size_t i = 0; i < size; ++i)
    x[i] = static_cast<float>(static_cast<int32_t>(key[i] >> cross_bits));
  for (int across = 0; across + 1 < bands_->dimensions(); ++across) {
    float* const cross = coarse_[across + 1].data() + kPadding;
    const uint32_t shift = across == 0 ? bands_->bits(1) : 0;
    const uint32_t mask = (1U << bands_->bits(across)) - 1;
    const float scale = bands_->scale(across);
    for (size_t i = 0; i < size; ++i)
      cross[i] = scale * static_cast<float>(static_cast<int32_t>(
                             static_cast<uint32_t>(key[i]) >> shift & mask));
  }
}

void BandPoints::Put(uint32_t index, const LazyPoint& point, Label label) {
  Reserve(index + 1);
  keys()[index] = bands_->KeyOf(point);
  labels()[index] = label;
  tags()[index] = 0;
  Update(index, point);
}

void BandPoints::Keep(BandPoints& proposals, bool even_rejected) {
  Reserve(proposals.size_);
  // No point has the label 0.
  const Label unwanted = even_rejected ? 0 : kRejected;
  switch (bands_->dimensions()) {
    case 1:
      size_ = CopyUnless<1>(unwanted, proposals);
      break;
    case 2:
      size_ = CopyUnless<2>(unwanted, proposals);
      break;
    default:
      size_ = CopyUnless<3>(unwanted, proposals);
  }
  PadEnd();
  touched_.swap(proposals.touched_);
}

template <int kDimensions>
uint32_t BandPoints::CopyUnless(Label unwanted, const BandPoints& from) {
  size_t to = kPadding;
  for (size_t i = kPadding, end = kPadding + from.size_; i < end; ++i) {
    // Every point is written, and an unwanted one is then overwritten. That
    // spares a branch that cannot be predicted.
    const Label label = from.labels_[i];
    keys_[to] = from.keys_[i];
    for (int axis = 0; axis < kDimensions; ++axis)
      coarse_[axis][to] = from.coarse_[axis][i];
    tags_[to] = from.tags_[i];
    labels_[to] = label;
    to += label != unwanted ? 1 : 0;
  }
  return static_cast<uint32_t>(to - kPadding);
}

LazyPoint BandPoints::PointAt(uint32_t index) const {
  const uint32_t at = tags()[index] & kTouchedAt;
  LazyPoint point =
      at != 0
          ? touched_[at - 1]
          : bands_->lattice().PointIn(bands_->StepsOf(band_, keys()[index]));
  point.mark = mark(index);
  return point;
}

void BandPoints::Update(uint32_t index, const LazyPoint& point) {
  Mark(index, point.mark);
  if (!bands_->lattice().IsUntouched(point)) Touch(index) = point;
}

LazyPoint& BandPoints::Touch(uint32_t index) {
  if ((tags()[index] & kTouchedAt) == 0) {
    // This is more than a whole sweep's proposals, and takes a gigabyte.
    if (touched_.size() == kTouchedAt) throw std::bad_alloc();
    touched_.push_back(PointAt(index));
    tags()[index] |= static_cast<uint32_t>(touched_.size());
  }
  return touched_[(tags()[index] & kTouchedAt) - 1];
}

// A band's count varies little from sweep to sweep, so its memory grows by an
// eighth and does not double as a vector's would.
void BandPoints::Grow(size_t points) {
  const size_t room = points + points / 8 + 3 * kPadding;
  const auto grow = [&](auto& values) {
    values.reserve(room);
    values.resize(room);
  };
  grow(keys_);
  for (int axis = 0; axis < bands_->dimensions(); ++axis) grow(coarse_[axis]);
  grow(labels_);
  grow(tags_);
  std::fill_n(coarse_[0].begin(), kPadding,
              -std::numeric_limits<float>::infinity());
}

void BandPoints::PadEnd() {
  std::fill_n(keys() + size_, kPadding, std::numeric_limits<uint64_t>::max());
  std::fill_n(coarse_[0].data() + kPadding + size_, kPadding,
              std::numeric_limits<float>::infinity());
}

}  // namespace readonce::models
