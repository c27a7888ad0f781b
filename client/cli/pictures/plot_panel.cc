// Draws lists of numbers and permutations, by plotting each element against its
// index.
#include <algorithm>

#include "absl/strings/str_cat.h"
#include "client/cli/pictures/axis.h"
#include "client/cli/pictures/lettering.h"
#include "client/cli/pictures/named_inputs.h"
#include "client/cli/pictures/palette.h"
#include "client/cli/pictures/panel.h"

namespace readonce::cli {
namespace {

Spot Plotted(const Axis& across, const Axis& up, Spot size, int index,
             double value) {
  return {size.x * across.span.Share(index),
          size.y * (1 - up.span.Share(value))};
}

}  // namespace

Sheet DrawStems(const Subject& subject, SampleSpan samples, Interval span) {
  constexpr Spot kSize = {kPanelSize, 0.6 * kPanelSize};
  constexpr double kHeadroom = 1.05;
  // Stems any closer together would merge, so only their tips are drawn.
  constexpr double kLeastStemGap = 1.5;
  int longest = 1;
  for (const v1::Sample& sample : samples)
    longest = std::max(longest, ElementCount(sample));
  span.Include(0);
  const bool on_graph =
      subject.layout.drawing().vertices() == static_cast<uint32_t>(longest);
  const Axis across =
      ItemAxis(longest, on_graph ? "vertex" : "index", &subject.layout.names());
  const Axis up = {{span.low * kHeadroom, span.high * kHeadroom},
                   ValueName(subject.layout),
                   /*whole=*/!subject.layout.real()};
  const double gap = kSize.x / longest;
  const double zero = Plotted(across, up, kSize, 0, 0).y;

  Sheet sheet;
  for (const v1::Sample& sample : samples) {
    Paths stems{{{{0, zero}, {kSize.x, zero}}}, false, {{}, {kGrey, 1}, 0.6}};
    Discs tips{{}, std::clamp(gap / 3, 0.8, 3.0), {{kBlue, 1}}};
    Interval own;
    for (int i = 0; i < ElementCount(sample); ++i) {
      const double value = ElementOf(sample, i);
      if (!IsDrawable(value)) continue;
      own.Include(value);
      const Spot tip = Plotted(across, up, kSize, i, value);
      if (gap >= kLeastStemGap) stems.paths.push_back({{tip.x, zero}, tip});
      tips.centres.push_back(tip);
    }
    std::string remark = Counted(ElementCount(sample), "value", "values");
    if (own.length() > 0) {
      absl::StrAppend(&remark, ", from ", Numeral(own.low, 3), " to ",
                      Numeral(own.high, 3));
    }
    sheet.panels.push_back({{kSize, "", {std::move(stems), std::move(tips)}},
                            remark,
                            PlotAxes(across, up, kSize),
                            /*line_art=*/true});
  }
  return sheet;
}

std::optional<Sheet> DrawPermutations(const Subject& subject,
                                      SampleSpan samples) {
  constexpr Spot kSize = {kPanelSize, kPanelSize};
  const int count = samples.front().values_size();
  if (count == 0 || !AllHold(samples, count, 0, count - 1)) return std::nullopt;
  const Axis across = ItemAxis(count, "position");
  const Axis up =
      ItemAxis(count, ValueName(subject.layout), &subject.layout.value_names());
  Sheet sheet;
  for (const v1::Sample& sample : samples) {
    Discs dots{{}, std::clamp(0.6 * kSize.x / count, 0.6, 6.0), {{kBlue, 1}}};
    for (int i = 0; i < count; ++i)
      dots.centres.push_back(Plotted(across, up, kSize, i, sample.values(i)));
    sheet.panels.push_back({{kSize, "", {std::move(dots), Frame(kSize)}},
                            Counted(count, "item", "items"),
                            PlotAxes(across, up, kSize),
                            /*line_art=*/true});
  }
  return sheet;
}

}  // namespace readonce::cli
