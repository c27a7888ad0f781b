#include "daemon/models/points/saturation.h"

#include <array>
#include <cmath>

#include "absl/container/inlined_vector.h"
#include "daemon/models/points/bounds_check.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {
namespace {

// In 1, 2 and 3 dimensions, at most this many points lie within a radius of one
// place if no two are within that radius of each other.
constexpr std::array kMostApart = {2, 5, 12};
// If the neighbourhood's labels have at most this many variables, Judge() tries
// every assignment, to see whether the verdict equals a label that exists.
constexpr size_t kMostTriedVariables = 4;

}  // namespace

// The points that bear on one proposal: its neighbours, and theirs.
class Saturation::Neighbourhood {
 public:
  Neighbourhood(const Saturation& term, std::span<const NearPoint> points,
                entropy::BitStream& bits)
      : term_(term) {
    for (const NearPoint& inner : points) {
      if (!term.are_neighbours_(inner.offset, {})) continue;
      bits.Charge(static_cast<double>(10 + 3 * points.size()));
      // Compare their places and not their offsets from the proposal, whose
      // rounding could move two given points into or out of range.
      for (const NearPoint& outer : points) {
        if (&outer != &inner && term.are_neighbours_(inner.at, outer.at))
          outer_.push_back(outer.label);
      }
      inner_.push_back({inner.label, outer_.size()});
    }
  }

  // Returns what the proposal adds to gamma's exponent. is_there(label) says
  // which of its neighbours are present, and crowds(label) which of their
  // neighbours are. The gain rises with the first and falls with the second.
  template <typename IsThere, typename Crowds>
  double Gain(IsThere is_there, Crowds crowds) const {
    double own = 0;
    double others = 0;
    auto outer = outer_.begin();
    for (const Inner& inner : inner_) {
      const auto end = outer_.begin() + inner.end;
      if (is_there(inner.label)) {
        ++own;
        others +=
            term_.Gain(static_cast<double>(std::count_if(outer, end, crowds)));
      }
      outer = end;
    }
    return std::min(own, term_.most_) + others;
  }

  // Returns the distinct variables of the labels, but stops at `most` + 1.
  absl::InlinedVector<Label, 8> Variables(size_t most) const {
    absl::InlinedVector<Label, 8> variables;
    const auto add = [&](Label label) {
      const Label plain = IsNegated(label) ? Not(label) : label;
      if (IsUnsure(label) && variables.size() <= most &&
          std::count(variables.begin(), variables.end(), plain) == 0)
        variables.push_back(plain);
    };
    for (const Inner& inner : inner_) add(inner.label);
    for (const Label label : outer_) add(label);
    return variables;
  }

 private:
  struct Inner {
    Label label;
    size_t end;  // Its own neighbours end here in `outer_`.
  };

  const Saturation& term_;
  absl::InlinedVector<Inner, 16> inner_;
  absl::InlinedVector<Label, 64> outer_;
};

// A new point adds at most `most` to the exponent for itself, and at most 1 for
// each neighbour that is not yet saturated. Those have under `most` neighbours
// each, so they split into ceil(most) sets within which no two are neighbours.
// Each set has at most kMostApart points.
Saturation::Saturation(double gamma, double radius, double most,
                       const Region::Shape& shape)
    : gamma_(gamma),
      are_neighbours_(radius, shape),
      most_(most),
      most_gain_(most + kMostApart[shape.dimensions - 1] * std::ceil(most)) {}

double Saturation::stability() const {
  return gamma_ > 1 ? std::pow(gamma_, most_gain_) : 1;
}

double Saturation::ConflictChance(double distance) const {
  return distance < radius() ? 1 - std::pow(std::min(gamma_, 1 / gamma_),
                                            2 * std::min(most_, 1.0))
                             : 0;
}

Label Saturation::Judge(std::span<const NearPoint> neighbours, Logic& logic,
                        entropy::BitStream& bits) const {
  const Neighbourhood around(*this, neighbours, bits);
  bits.Charge(60);
  entropy::LazyUniform uniform(bits);
  const auto passes = [&](double gain) {
    return uniform.Below(entropy::ChanceOf(
        std::pow(gamma_, gamma_ > 1 ? gain - most_gain_ : gain)));
  };
  const auto is_sure = [](Label label) { return label == kSure; };
  const auto may_be = [](Label /*label*/) { return true; };
  const bool at_least = passes(around.Gain(is_sure, may_be));
  if (at_least == passes(around.Gain(may_be, is_sure)))
    return at_least ? kSure : kRejected;

  const bool in_state = passes(around.Gain(InState, InState));
  const auto variables = around.Variables(kMostTriedVariables);
  if (variables.size() > kMostTriedVariables)
    return logic.NewVariable(in_state);
  // Bit i of a truth table is for the assignment whose variable v is bit v of
  // i.
  uint32_t table = 0;
  const uint32_t assignments = 1U << variables.size();
  for (uint32_t assignment = 0; assignment < assignments; ++assignment) {
    const auto holds = [&](Label label) {
      size_t v = 0;
      while (v < variables.size() &&
             VariableOf(variables[v]) != VariableOf(label))
        ++v;
      return v == variables.size() ||
             ((assignment >> v & 1) != 0) != IsNegated(label);
    };
    table |= uint32_t{passes(around.Gain(holds, holds))} << assignment;
  }
  bits.Charge(50.0 * assignments);
  const uint32_t all = (1U << assignments) - 1;
  // These are the truth tables of the single variables. The loop compares the
  // verdict's table with each, then with that of kSure, and with their
  // negations.
  constexpr std::array<uint32_t, kMostTriedVariables> kTables = {
      0xaaaa, 0xcccc, 0xf0f0, 0xff00};
  for (size_t v = 0; v <= variables.size(); ++v) {
    const auto [label, own] = v < variables.size()
                                  ? std::pair(variables[v], kTables[v] & all)
                                  : std::pair(kSure, all);
    if (table != own && table != (all & ~own)) continue;
    const Label verdict = table == own ? label : Not(label);
    CheckStateIsInBounds(InState(verdict) == in_state);
    return verdict;
  }
  return logic.NewVariable(in_state);
}

}  // namespace readonce::models
