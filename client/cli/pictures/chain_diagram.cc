#include "client/cli/pictures/chain_diagram.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "absl/strings/str_cat.h"
#include "client/cli/pictures/colours.h"
#include "client/cli/pictures/lettering.h"
#include "client/cli/pictures/named_inputs.h"

namespace readonce::cli {
namespace {

constexpr double kSmallestState = 14;  // These three are radii, in points.
constexpr double kLargestState = 26;
constexpr double kLoopRadius = 11;
// This much room is left between neighbouring states. A diagram with few states
// can afford longer arrows.
constexpr double kArrowRoom = 55;
constexpr double kAmpleArrowRoom = 100;
constexpr double kWidestStateName = 120;
// With more arrows, their probabilities would be written over each other.
constexpr size_t kMostNumberedArrows = 24;
constexpr int kCurveSteps = 100;

double Distance(Spot a, Spot b) { return std::hypot(a.x - b.x, a.y - b.y); }
Spot Towards(Spot from, Spot to) {
  return (to - from) * (1 / Distance(from, to));
}
double Gap(const std::vector<Spot>& some, const std::vector<Spot>& others) {
  double gap = HUGE_VAL;
  for (const Spot a : some) {
    for (const Spot b : others) gap = std::min(gap, Distance(a, b));
  }
  return gap;
}
Spot TurnedLeft(Spot direction) { return {direction.y, -direction.x}; }

// Text that lies just beyond `at`, in the direction `out`.
Label LabelBeyond(Spot at, Spot out, const std::string& text) {
  const double anchor = std::abs(out.x) < 0.3 ? 0.5 : (out.x > 0 ? 0 : 1);
  const double centring = kHalfDigitHeight * kSmallPrint;
  return {at + out * 3.5 + Spot{0, centring * (1 + out.y)}, anchor, kSmallPrint,
          kInk, text};
}

// The states' discs, evenly around a circle.
struct StateRing {
  StateRing(uint32_t states, double state_radius)
      : count(states), disc(state_radius) {
    const double side = 2 * disc + (count <= 7 ? kAmpleArrowRoom : kArrowRoom);
    radius = count == 1 ? 0 : side / 2 / std::sin(std::numbers::pi / count);
  }

  // Two states lie side by side. Of more, the first is at the top.
  Spot Outwards(uint32_t state) const {
    const double turns = 1.0 * state / count - (count == 2 ? 0.25 : 0);
    return {std::sin(2 * std::numbers::pi * turns),
            -std::cos(2 * std::numbers::pi * turns)};
  }
  Spot At(uint32_t state) const { return Outwards(state) * radius; }

  uint32_t count;
  double disc;
  double radius;
};

struct Arrow {
  std::vector<Spot> curve;
  Spot out;  // The side on which its probability is written.
  double probability = 0;
};

Arrow LoopAt(const StateRing& ring, uint32_t state) {
  const Spot out = ring.Outwards(state);
  const Spot centre = ring.At(state) + out * (ring.disc + kLoopRadius / 2);
  Arrow arrow{{}, out};
  for (int i = 0; i <= kCurveSteps; ++i) {
    const double angle = 2 * std::numbers::pi * i / kCurveSteps;
    arrow.curve.push_back(
        centre + (TurnedLeft(out) * std::sin(angle) - out * std::cos(angle)) *
                     kLoopRadius);
  }
  return arrow;
}

// Returns an arc whose middle lies `bow` to the left of the straight line.
Arrow ArcBetween(Spot from, Spot to, double bow) {
  Arrow arrow{{}, TurnedLeft(Towards(from, to))};
  for (int i = 0; i <= kCurveSteps; ++i) {
    const double share = 1.0 * i / kCurveSteps;
    arrow.curve.push_back(from + (to - from) * share +
                          arrow.out * (4 * bow * share * (1 - share)));
  }
  return arrow;
}

// Transition probabilities, keyed by the states that they leave and enter.
using Probabilities = std::map<std::pair<uint32_t, uint32_t>, double>;

std::vector<Arrow> ArrowsFor(const Probabilities& probabilities,
                             const StateRing& ring) {
  constexpr double kBow = 10;  // Keeps clear of an arrow that comes back.
  std::vector<Arrow> arrows;
  for (const auto& [ends, probability] : probabilities) {
    const Spot start = ring.At(ends.first);
    const Spot end = ring.At(ends.second);
    const bool returns = probabilities.contains({ends.second, ends.first});
    Arrow arrow = ends.first == ends.second
                      ? LoopAt(ring, ends.first)
                      : ArcBetween(start, end, returns ? kBow : 0);
    std::erase_if(arrow.curve, [&](Spot spot) {
      return Distance(spot, start) < ring.disc ||
             Distance(spot, end) < ring.disc + 0.5;
    });
    arrow.probability = probability;
    arrows.push_back(std::move(arrow));
  }
  return arrows;
}

// Writes each probability as near the middle of its arrow as it can be while
// clear of the other arrows and of the numbers before it.
void AddProbabilities(const std::vector<Arrow>& arrows, Scene& scene) {
  constexpr double kEnoughClearance = 7;
  std::vector<Spot> written;
  for (const Arrow& arrow : arrows) {
    const std::string text = Numeral(arrow.probability, 3);
    const double width = TextWidth(text, kSmallPrint);
    Label best;
    std::vector<Spot> best_spine;
    double best_clearance = -1;
    for (const double share : {0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8}) {
      const Label label = LabelBeyond(
          arrow.curve[static_cast<size_t>(share * arrow.curve.size())],
          arrow.out, text);
      std::vector<Spot> spine;  // Along the middle of the text.
      for (const double along : {0.1, 0.5, 0.9}) {
        spine.push_back(label.at + Spot{(along - label.anchor) * width,
                                        -kHalfDigitHeight * kSmallPrint});
      }
      double clearance = std::min(kEnoughClearance, Gap(spine, written) / 2);
      for (const Arrow& other : arrows) {
        if (&other != &arrow)
          clearance = std::min(clearance, Gap(spine, other.curve));
      }
      if (clearance <= best_clearance) continue;
      best = label;
      best_spine = spine;
      best_clearance = clearance;
    }
    written.insert(written.end(), best_spine.begin(), best_spine.end());
    scene.items.emplace_back(best);
  }
}

void AddArrow(const Arrow& arrow, Scene& scene) {
  std::vector<Spot> curve = arrow.curve;
  const double width = 0.4 + 2.4 * std::clamp(arrow.probability, 0.0, 1.0);
  const double head = 4 + 1.6 * width;
  const Spot tip = curve.back();
  while (curve.size() > 2 && Distance(curve.back(), tip) < 0.9 * head)
    curve.pop_back();
  const Spot forwards = Towards(curve.back(), tip);
  const Spot base = tip - forwards * head;
  const Spot barb = TurnedLeft(forwards) * (0.42 * head);
  const Paint paint = {Blend(0xa8adb6, 0x4b5260, 2 * arrow.probability), 1};
  scene.items.emplace_back(
      Paths{{std::move(curve)}, false, {{}, paint, width}});
  scene.items.emplace_back(
      Paths{{{tip, base + barb, base - barb}}, true, {paint}});
}

}  // namespace

Scene DrawChainDiagram(const Graph& transitions, const NameList& names,
                       uint32_t marked) {
  // Names go inside the discs if all fit. Otherwise numbers do.
  double needed = kSmallestState;
  for (const std::string& name : names)
    needed = std::max(needed, TextWidth(name, kSmallPrint) / 2 + 4);
  const bool inside = needed <= kLargestState;
  const StateRing ring(transitions.vertices, inside ? needed : kSmallestState);

  Probabilities probabilities;
  for (const auto& [from, to, weight] : transitions.edges)
    probabilities[{from, to}] += weight;
  const std::vector<Arrow> arrows = ArrowsFor(probabilities, ring);
  const bool numbered = arrows.size() <= kMostNumberedArrows;
  Scene diagram;
  for (const Arrow& arrow : arrows) AddArrow(arrow, diagram);
  if (numbered) AddProbabilities(arrows, diagram);

  for (uint32_t state = 0; state < ring.count; ++state) {
    const std::string name = NameOrNumber(names, state);
    const Spot at = ring.At(state);
    diagram.items.emplace_back(
        Discs{{at},
              ring.disc,
              {{state == marked ? kBlue : kPaper, 1}, {kInk, 1}, 0.7}});
    diagram.items.emplace_back(Label{
        at + Spot{0, kHalfDigitHeight * kSmallPrint}, 0.5, kSmallPrint,
        state == marked ? kWhite : kInk, inside ? name : absl::StrCat(state)});
    if (inside) continue;
    // The name goes beyond the state's loop and that loop's probability.
    const Spot out = ring.Outwards(state);
    const double past_number = numbered ? 11 + 24 * std::abs(out.x) : 0;
    const double past_loop = probabilities.contains({state, state})
                                 ? 1.5 * kLoopRadius + past_number
                                 : 0;
    diagram.items.emplace_back(LabelBeyond(at + out * (ring.disc + past_loop),
                                           out,
                                           Abridged(name, kWidestStateName)));
  }

  const Bounds bounds = BoundsOf(diagram);
  Scene scene{bounds.size(), "", {}};
  Paste(std::move(diagram), Spot() - bounds.low, scene);
  return scene;
}

}  // namespace readonce::cli
