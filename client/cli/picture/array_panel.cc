// Arrays: a coloured cell for each element, or a plot if they are a list of
// numbers.
#include <array>
#include <cmath>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/cli/picture/panel.h"

namespace readonce::cli {
namespace {

// More cells than this on a side cannot be seen, so some are left out.
constexpr uint32_t kMostCells = 2048;

Panel DrawCells(const std::vector<uint32_t>& colours, uint32_t rows,
                uint32_t columns, const std::string& remark) {
  const double cell = std::min(kPanelSize / std::max(rows, columns),
                               rows == 1 ? 24 : kPanelSize);
  const Spot size = {std::max(cell * columns, 4.0), std::max(cell * rows, 4.0)};
  Pixels pixels{{},
                size,
                static_cast<int>(std::min(columns, kMostCells)),
                static_cast<int>(std::min(rows, kMostCells)),
                {}};
  for (int64_t row = 0; row < pixels.rows; ++row) {
    for (int64_t column = 0; column < pixels.columns; ++column) {
      const size_t element = row * rows / pixels.rows * columns +
                             column * columns / pixels.columns;
      pixels.rgb.push_back(element < colours.size() ? colours[element]
                                                    : 0xffffff);
    }
  }
  return {{size, "", {std::move(pixels)}}, remark, {size, "", {Frame(size)}}};
}

Panel DrawState(const Subject& subject, int state) {
  const auto& names = subject.model.markov().matrix().names();
  std::vector<uint32_t> colours(subject.layout.max_value() + 1);
  for (size_t i = 0; i < colours.size(); ++i)
    colours[i] = (i & 1) == 0 ? kPaper : Blend(kPaper, kGrey, 0.15);
  colours[state] = kBlue;
  return DrawCells(
      colours, 1, static_cast<uint32_t>(colours.size()),
      absl::StrCat("state ", state,
                   names.empty() ? "" : " (" + names[state] + ")"));
}

Panel DrawPermutation(const v1::Sample& sample) {
  const double cell = kPanelSize / sample.values_size();
  Discs dots{{}, std::clamp(cell / 2.2, 0.4, 6.0), {{kBlue, 1}}};
  for (int i = 0; i < sample.values_size(); ++i) {
    dots.centres.push_back(
        {(i + 0.5) * cell, kPanelSize - (sample.values(i) + 0.5) * cell});
  }
  const Spot size = {kPanelSize, kPanelSize};
  return {{size, "", {std::move(dots), Frame(size)}},
          "value against position",
          {},
          /*line_art=*/true};
}

Panel DrawStems(const Subject& subject, const v1::Sample& sample) {
  const auto [least, most] =
      std::minmax_element(sample.reals().begin(), sample.reals().end());
  const double low = std::min(*least, 0.0);
  const double high = std::max({*most, 0.0, low + 1e-300});
  const Spot size = {kPanelSize, kPanelSize / 2};
  const auto height = [&](double value) {
    return size.y * (high - value) / (high - low);
  };
  const double cell = size.x / sample.reals_size();
  Paths stems{{{{0, height(0)}, {size.x, height(0)}}},
              false,
              {{}, {kGrey, 1}, std::min(0.7, cell / 2)}};
  Discs tips{{}, std::clamp(cell / 3, 0.5, 3.0), {{kBlue, 1}}};
  Scene labels;
  const auto& names = subject.layout.names();
  for (int i = 0; i < sample.reals_size(); ++i) {
    const Spot tip = {(i + 0.5) * cell, height(sample.reals(i))};
    stems.paths.push_back({{tip.x, height(0)}, tip});
    tips.centres.push_back(tip);
    if (cell > 12)
      labels.items.emplace_back(
          Label{{tip.x, size.y + 14},
                0.5,
                7,
                kInk,
                names.empty() ? absl::StrCat(i) : names[i]});
  }
  for (const double value : {low, high}) {
    labels.items.emplace_back(Label{
        {-4, height(value) + 2.5}, 1, 7, kInk, absl::StrFormat("%.3g", value)});
  }
  return {{size, "", {std::move(stems), std::move(tips)}},
          "value by vertex",
          std::move(labels),
          /*line_art=*/true};
}

}  // namespace

uint32_t Blend(uint32_t from, uint32_t to, double share) {
  uint32_t blend = 0;
  for (const int shift : {0, 8, 16}) {
    blend |= static_cast<uint32_t>(
                 std::lerp(from >> shift & 255, to >> shift & 255, share))
             << shift;
  }
  return blend;
}

uint32_t DistinctColour(uint32_t number) {
  // After Okabe and Ito's set, which colour-blind readers can tell apart.
  constexpr std::array<uint32_t, 7> kHues = {
      kBlue, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0xd8cb3c};
  const uint32_t round = number / kHues.size();
  const double shade = std::fmod(0.618034 * round, 1.0);
  return Blend(kHues[number % kHues.size()], shade < 0.6 ? 0xffffff : 0,
               shade < 0.6 ? shade : shade - 0.5);
}

std::vector<uint32_t> ColoursOf(const Subject& subject,
                                const v1::Sample& sample) {
  std::vector<uint32_t> colours;
  if (!sample.reals().empty()) {
    const auto [least, most] =
        std::minmax_element(sample.reals().begin(), sample.reals().end());
    for (const double value : sample.reals()) {
      const double share =
          *most > *least ? 2 * (value - *least) / (*most - *least) - 1 : 0;
      colours.push_back(
          Blend(kPaper, share < 0 ? kBlue : kOrange, std::abs(share)));
    }
  }
  const bool labels =
      subject.model.has_potts() || subject.model.has_dead_leaves();
  for (const int value : sample.values()) {
    const uint32_t low =
        subject.model.has_alternating_sign() && value < 0 ? kOrange : kPaper;
    colours.push_back(
        labels ? DistinctColour(value)
               : (value == subject.layout.max_value() ? kBlue : low));
  }
  return colours;
}

Panel DrawArray(const Subject& subject, const v1::Sample& sample) {
  const v1::Layout& layout = subject.layout;
  if (subject.model.has_markov()) return DrawState(subject, sample.values(0));
  if (subject.model.has_permutation()) return DrawPermutation(sample);
  if (layout.shape_size() == 1 && layout.real())
    return DrawStems(subject, sample);
  const std::vector<uint32_t> colours = ColoursOf(subject, sample);
  if (layout.shape_size() == 1) {
    const auto side =
        static_cast<uint32_t>(std::ceil(std::sqrt(colours.size())));
    return DrawCells(colours, side, side,
                     absl::StrCat(colours.size(), " vertices, row by row"));
  }
  std::string remark = absl::StrCat(layout.shape(0), " × ", layout.shape(1));
  if (subject.model.has_ising() || subject.model.has_lattice_gas()) {
    absl::StrAppendFormat(
        &remark, ", mean %.3f",
        std::accumulate(sample.values().begin(), sample.values().end(), 0.0) /
            sample.values_size());
  } else if (layout.real()) {
    const auto [least, most] =
        std::minmax_element(sample.reals().begin(), sample.reals().end());
    absl::StrAppendFormat(&remark, ", from %.3g (blue) to %.3g (orange)",
                          *least, *most);
  } else if (subject.model.has_alternating_sign()) {
    remark += ", 1 blue and −1 orange";
  }
  return DrawCells(colours, layout.shape(0), layout.shape(1), remark);
}

}  // namespace readonce::cli
