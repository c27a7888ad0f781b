#include "client/cli/pictures/palette.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "client/cli/pictures/colours.h"
#include "client/cli/pictures/lettering.h"

namespace readonce::cli {
namespace {

// Both scales darken steadily away from the paper's colour, so they survive
// printing in grey.
constexpr std::array<uint32_t, 5> kRisingColours = {kPaper, 0xa9cfd0, 0x559bc0,
                                                    kBlue, 0x14284f};
constexpr std::array<uint32_t, 7> kSignedColours = {
    0x14386b, 0x3b7cbd, 0x9fc3dc, kPaper, 0xf0bd82, kOrange, 0x87350c};

// Returns the integers that occur in the samples or that the layout allows. It
// stops at one more than a key can list.
std::set<int32_t> ValuesToList(const v1::Layout& layout,
                               std::span<const v1::Sample> samples) {
  std::set<int32_t> values;
  const auto add = [&](int32_t value) {
    if (values.size() <= kMostSwatches) values.insert(value);
  };
  const v1::Drawing& drawing = layout.drawing();
  for (const int32_t level : drawing.levels()) add(level);
  // With no scale, a narrow range may have gaps, as spins do at 0. A wide one
  // is a quantity, however few of its values were drawn.
  const bool wide = int64_t{layout.max_value()} - layout.min_value() >=
                    int64_t{kMostSwatches};
  if (drawing.scale() == v1::Drawing::SCALE_CATEGORIES ||
      (wide && drawing.levels().empty())) {
    for (int64_t value = layout.min_value();
         value <= layout.max_value() && values.size() <= kMostSwatches; ++value)
      add(static_cast<int32_t>(value));
  } else if (layout.min_value() < layout.max_value()) {
    add(layout.min_value());
    add(layout.max_value());
  }
  for (const v1::Sample& sample : samples) {
    for (const int32_t value : sample.values()) add(value);
  }
  return values;
}

}  // namespace

std::string ValueName(const v1::Layout& layout) {
  const std::string& name = layout.drawing().value_name();
  return name.empty() ? "value" : name;
}

Palette::Palette(const v1::Layout& layout, std::span<const v1::Sample> samples)
    : title_(ValueName(layout)), scale_(layout.drawing().scale()) {
  for (const v1::Sample& sample : samples) {
    if (!sample.reals().empty()) scale_ = v1::Drawing::SCALE_CONTINUOUS;
    for (int i = 0; i < ElementCount(sample); ++i)
      span_.Include(ElementOf(sample, i));
  }
  span_ = span_.Proper();
  if (continuous() || scale_ == v1::Drawing::SCALE_IDENTITIES) return;
  if (const std::set<int32_t> values = ValuesToList(layout, samples);
      values.size() <= kMostSwatches)
    listed_.assign(values.begin(), values.end());
  if (scale_ == v1::Drawing::SCALE_CATEGORIES) return;
  scale_ = listed_.empty() ? v1::Drawing::SCALE_CONTINUOUS
                           : v1::Drawing::SCALE_LEVELS;
}

uint32_t Palette::ColourOfLevel(double level) const {
  if (listed_.size() <= 2) return level == listed_.back() ? kBlue : kPaper;
  if (listed_.size() == 3 && listed_[1] == 0)
    return level == 0 ? kPaper : (level < 0 ? kOrange : kBlue);
  const double rank =
      std::lower_bound(listed_.begin(), listed_.end(), level) - listed_.begin();
  return Blend(kRisingColours, rank / (listed_.size() - 1));
}

uint32_t Palette::ColourOf(double value) const {
  if (!IsDrawable(value)) return kWhite;
  if (scale_ == v1::Drawing::SCALE_LEVELS) return ColourOfLevel(value);
  if (!continuous()) return DistinctColour(static_cast<int32_t>(value));
  if (span_.low >= 0 || span_.high <= 0)
    return Blend(kRisingColours, span_.Share(value));
  const double reach = std::max(-span_.low, span_.high);
  return Blend(kSignedColours, Interval{-reach, reach}.Share(value));
}

std::vector<Legend> Palette::Legends() const {
  if (continuous()) {
    return {ColourBar(title_, span_,
                      [this](double value) { return ColourOf(value); })};
  }
  if (listed_.empty()) return {};
  Legend key{title_};
  for (const int32_t value : listed_)
    key.swatches.push_back({ColourOf(value), Numeral(value)});
  return {key};
}

}  // namespace readonce::cli
