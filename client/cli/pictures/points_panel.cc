// Draws point patterns. Each point has a disc whose radius is half the
// interaction's reach, so two points interact when their discs overlap.
#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "absl/strings/str_cat.h"
#include "client/cli/pictures/lettering.h"
#include "client/cli/pictures/named_inputs.h"
#include "client/cli/pictures/panel.h"
#include "client/cli/pictures/window_view.h"

namespace readonce::cli {
namespace {

constexpr int kDepthLayers = 8;

uint32_t MarkColour(uint32_t mark) {
  return mark == 1 ? kOrange : DistinctColour(mark);
}

// Returns a grey that is darker where the intensity is higher, or white where
// no point can fall.
uint32_t IntensityColour(double factor, double highest) {
  return factor > 0 && IsDrawable(factor)
             ? Blend(0xf8f8f6, 0xa9a9a2, factor / highest)
             : kWhite;
}

Pixels Shading(const v1::Raster& raster, double highest,
               const WindowView& view) {
  constexpr int kCells = 400;
  const v1::Matrix& cells = raster.cells();
  const v1::Raster::Extent& extent = raster.extent();
  const bool placed = raster.has_extent();
  const Interval across =
      placed ? Interval{extent.left(), extent.right()} : view.side(0);
  const Interval up =
      placed ? Interval{extent.bottom(), extent.top()} : view.side(1);
  const auto middle = [&](int axis, int cell) {
    return std::lerp(view.side(axis).low, view.side(axis).high,
                     (cell + 0.5) / kCells);
  };
  Pixels pixels{{}, view.size(), kCells, kCells, {}};
  for (int i = kCells - 1; i >= 0; --i) {
    const double row = std::floor((1 - up.Share(middle(1, i))) * cells.rows());
    for (int j = 0; j < kCells; ++j) {
      const double column = across.Share(middle(0, j)) * cells.columns();
      const bool inside = row >= 0 && row < cells.rows() && column >= 0 &&
                          column < cells.columns();
      pixels.rgb.push_back(IntensityColour(
          inside ? cells.values(static_cast<int>(row * cells.columns()) +
                                static_cast<int>(column))
                 : 0,
          highest));
    }
  }
  return pixels;
}

Stencil PartsOf(const v1::Polygon& polygon, const WindowView& view) {
  Stencil parts;
  for (const auto& part : polygon.parts()) {
    Polylines& rings = parts.emplace_back();
    for (const auto& ring : part.rings()) {
      std::vector<Spot>& path = rings.emplace_back();
      for (int i = 0; i < ring.x_size(); ++i) {
        path.push_back(view(
            {std::clamp(ring.x(i), view.side(0).low, view.side(0).high),
             std::clamp(ring.y(i), view.side(1).low, view.side(1).high), 0}));
      }
    }
  }
  return parts;
}

// Draws the window with no points in it, and adds a legend for any intensity.
Panel EmptyWindow(const Subject& subject, const WindowView& view,
                  std::vector<Legend>& legends) {
  Panel panel{{view.size(), "", {}}, "", view.Axes(), /*line_art=*/true};
  const v1::Polygon* const polygon = PolygonOf(subject);
  const v1::Raster* const raster = IntensityOf(subject);
  const Stencil parts =
      polygon != nullptr ? PartsOf(*polygon, view) : Stencil();
  if (raster != nullptr) {
    Interval factors = {0, 0};
    for (const double factor : raster->cells().values())
      factors.Include(factor);
    factors = factors.Proper();
    Pixels shading = Shading(*raster, factors.high, view);
    shading.stencil = parts;
    panel.scene.items.emplace_back(std::move(shading));
    legends.push_back(ColourBar("intensity", factors, [&](double factor) {
      return IntensityColour(factor, factors.high);
    }));
  }
  for (const Polylines& rings : parts) {
    panel.scene.items.emplace_back(
        Paths{rings,
              true,
              {{kPaper, raster == nullptr ? 1.0 : 0.0}, {kInk, 1}, 0.7}});
  }
  Paths outline = view.Outline();
  if (polygon != nullptr) outline.style = {{}, {kGrey, 1}, 0.3};
  (polygon != nullptr ? panel.trimmings : panel.scene)
      .items.emplace_back(std::move(outline));
  return panel;
}

// Points grouped by depth layer, from back to front, and then by mark.
using PointGroups = std::map<std::pair<int, uint32_t>, std::vector<Spot>>;

PointGroups GroupPoints(const v1::Sample& sample, const WindowView& view) {
  PointGroups groups;
  for (int i = 0; i < sample.x_size(); ++i) {
    WindowView::Point point{};
    for (int axis = 0; axis < view.dimensions(); ++axis) {
      const auto& coordinates = Coordinates(sample, axis);
      point[axis] = i < coordinates.size() ? coordinates[i] : NAN;
    }
    if (!std::all_of(point.begin(), point.end(), IsDrawable)) continue;
    const double nearness =
        view.dimensions() == 3 ? 1 - view.side(1).Share(point[1]) : 0;
    const int layer =
        std::min(static_cast<int>(nearness * kDepthLayers), kDepthLayers - 1);
    groups[{layer, i < sample.mark_size() ? sample.mark(i) : 0}].push_back(
        view(point));
  }
  return groups;
}

// On a torus, a disc that crosses one side comes in at the other.
void AddWrappedDiscs(const WindowView& view, Discs& discs) {
  const Spot size = view.size();
  const auto wrap = [&](double Spot::*along) {
    for (const Spot centre : std::vector(discs.centres)) {
      for (const double turn : {-1, 1}) {
        Spot copy = centre;
        copy.*along += turn * size.*along;
        if (copy.*along > -discs.radius &&
            copy.*along < size.*along + discs.radius)
          discs.centres.push_back(copy);
      }
    }
  };
  wrap(&Spot::x);
  if (view.dimensions() == 2) wrap(&Spot::y);
}

// Nearer points are larger and darker.
void AddBalls(const PointGroups& groups, double spacing, Scene& scene) {
  const double largest = std::clamp(spacing / 6, 0.12, 3.5);
  for (const auto& [group, spots] : groups) {
    const double depth = 1 - (group.first + 1.0) / kDepthLayers;
    const uint32_t shade =
        Blend(MarkColour(group.second), kWhite, 0.75 * depth);
    scene.items.emplace_back(Discs{spots,
                                   largest * (1 - 0.3 * depth),
                                   {{shade, 1}, {kWhite, 1}, largest / 8}});
  }
}

void AddDotsAndDiscs(const PointGroups& groups, double spacing,
                     const v1::Layout& layout, const WindowView& view,
                     Panel& panel) {
  const double dot = std::clamp(spacing / 12, 0.12, 1.6);
  const double radius = view.Scaled(layout.drawing().disc_radius());
  // Discs say nothing if their dots hide them, or if they lie many deep.
  const bool with_discs =
      radius > 1.5 * dot && radius < std::min(2 * spacing, kPanelSize / 2);
  Scene dots;
  for (const auto& [group, spots] : groups) {
    const uint32_t colour = MarkColour(group.second);
    dots.items.emplace_back(
        Discs{spots, dot, {{layout.marked() ? colour : kInk, 1}}});
    if (!with_discs) continue;
    Discs discs{spots,
                radius,
                {{colour, 0.2}, {colour, 0.9}, std::min(0.5, radius / 10)},
                {Polylines{Rectangle({}, view.size())}}};
    if (layout.drawing().periodic()) AddWrappedDiscs(view, discs);
    panel.scene.items.emplace_back(std::move(discs));
  }
  Paste(std::move(dots), {}, panel.scene);
}

// Draws the given points as rings, so that they stand out from the sampled
// ones.
void AddGiven(const v1::Layout& layout, const WindowView& view, double spacing,
              Scene& scene) {
  const double radius = std::clamp(spacing / 7, 0.3, 2.6);
  for (const auto& [group, spots] :
       GroupPoints(layout.drawing().given(), view)) {
    scene.items.emplace_back(
        Discs{spots,
              radius,
              {{kWhite, 1},
               {layout.marked() ? MarkColour(group.second) : kOrange, 1},
               radius / 2}});
  }
}

}  // namespace

Sheet DrawPoints(const Subject& subject, SampleSpan samples) {
  const WindowView view(subject.layout, samples);
  Sheet sheet;
  const Panel window = EmptyWindow(subject, view, sheet.legends);
  int most = 1;
  std::set<uint32_t> marks;
  for (const v1::Sample& sample : samples) {
    most = std::max(most, sample.x_size());
    marks.insert(sample.mark().begin(), sample.mark().end());
  }
  const int given = subject.layout.drawing().given().x_size();
  // About how far apart the points are, in the fullest panel.
  const double spacing =
      std::sqrt(view.size().x * view.size().y / (most + given));

  for (const v1::Sample& sample : samples) {
    Panel& panel = sheet.panels.emplace_back(window);
    panel.remark = Counted(sample.x_size(), "point", "points");
    const PointGroups groups = GroupPoints(sample, view);
    if (view.dimensions() == 3) {
      AddBalls(groups, spacing, panel.scene);
    } else {
      AddDotsAndDiscs(groups, spacing, subject.layout, view, panel);
    }
    AddGiven(subject.layout, view, spacing, panel.scene);
    if (given > 0)
      absl::StrAppend(&panel.remark, ", and ", given, " given (rings)");
  }
  if (!marks.empty() && marks.size() <= kMostSwatches) {
    const std::string& kind = subject.layout.drawing().value_name();
    Legend& key =
        sheet.legends.emplace_back(Legend{kind.empty() ? "mark" : kind});
    for (const uint32_t mark : marks)
      key.swatches.push_back(
          {MarkColour(mark),
           Abridged(NameOrNumber(subject.layout.value_names(), mark),
                    kPanelSize / 2)});
  }
  return sheet;
}

}  // namespace readonce::cli
