// Chooses the colours for the values in arrays and on graphs.
#ifndef READONCE_CLIENT_CLI_PICTURES_PALETTE_H_
#define READONCE_CLIENT_CLI_PICTURES_PALETTE_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "client/cli/pictures/interval.h"
#include "client/cli/pictures/legend.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::cli {

// These two read an array's elements, whether they are integers or reals.
inline int ElementCount(const v1::Sample& sample) {
  return sample.reals().empty() ? sample.values_size() : sample.reals_size();
}
inline double ElementOf(const v1::Sample& sample, int index) {
  return sample.reals().empty() ? sample.values(index) : sample.reals(index);
}

// What the layout calls one element, such as "spin".
std::string ValueName(const v1::Layout& layout);

// Gives each value one colour, the same in all the samples. Where the layout
// gives no scale, or one that the samples contradict, their own values decide
// it.
class Palette {
 public:
  Palette(const v1::Layout& layout, std::span<const v1::Sample> samples);

  uint32_t ColourOf(double value) const;
  // Returns no legend if the colours stand for nothing, or are too many to
  // list.
  std::vector<Legend> Legends() const;

  bool continuous() const { return scale_ == v1::Drawing::SCALE_CONTINUOUS; }
  bool two_levels() const {
    return scale_ == v1::Drawing::SCALE_LEVELS && listed_.size() == 2;
  }
  // Returns the range of the values in the samples.
  Interval span() const { return span_; }

 private:
  uint32_t ColourOfLevel(double level) const;

  std::string title_;
  v1::Drawing::Scale scale_;
  Interval span_;
  std::vector<int32_t> listed_;  // The values in the key, in rising order.
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_PALETTE_H_
