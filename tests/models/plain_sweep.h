// The sweep with literal bounds, as plainly as it can be written: whole
// coordinates, no bands, no masks, and every pair looked at. The tuned sweep
// must agree with it.
#ifndef READONCE_TESTS_MODELS_PLAIN_SWEEP_H_
#define READONCE_TESTS_MODELS_PLAIN_SWEEP_H_

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "daemon/models/points/label.h"
#include "daemon/models/points/point_process.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/poisson.h"

namespace readonce::testing {

class PlainSweep {
 public:
  struct Point {
    Place place;
    models::Label label;
  };

  // `process` is a pair interaction on a box or a torus.
  PlainSweep(const models::PointProcess& process, entropy::BitStream& bits)
      : process_(process), bits_(bits) {}

  // The scan runs along the first axis. In a block's first sweep, every
  // proposal gets a variable of its own.
  void Sweep(bool first) {
    const std::vector<Point> old = std::exchange(points_, {});
    for (const Place& proposal : Proposals()) {
      std::vector<Point> others = points_;
      std::copy_if(old.begin(), old.end(), std::back_inserter(others),
                   [&](const Point& point) { return proposal < point.place; });
      const models::Label label =
          first ? NewVariable(false) : Verdict(proposal, others);
      if (label != models::kRejected) points_.push_back({proposal, label});
    }
  }

  bool Coalesced() const {
    return std::all_of(points_.begin(), points_.end(), [](const Point& point) {
      return point.label == models::kSure;
    });
  }

  // On a proposal, given the new points behind it and the old points ahead.
  models::Label Verdict(const Place& proposal,
                        const std::vector<Point>& others) {
    std::vector<models::Label> blockers;
    std::multimap<models::Label, double>
        unshared;  // Uniforms, by their neighbour's label.
    for (const Point& other : others) {
      const double factor = process_.pairs[0].Factor(
          process_.region->Offset(proposal, other.place));
      if (factor == 1) continue;
      double uniform = 0;
      if (const auto opposite = unshared.find(models::Not(other.label));
          opposite != unshared.end()) {
        uniform = unshared.extract(opposite).mapped();
      } else {
        uniform = unshared.emplace(other.label, bits_.Fraction())->second;
      }
      if (uniform > factor) blockers.push_back(other.label);
    }
    return NoneOf(blockers);
  }

 private:
  std::vector<Place> Proposals() {
    std::vector<Place> places(count_.Draw(bits_));
    for (Place& place : places) place = *process_.region->Propose(bits_);
    std::sort(places.begin(), places.end());
    return places;
  }

  models::Label NoneOf(const std::vector<models::Label>& blockers) {
    const auto has = [&](models::Label label) {
      return std::count(blockers.begin(), blockers.end(), label);
    };
    if (blockers.empty()) return models::kSure;
    for (const models::Label blocker : blockers) {
      if (blocker == models::kSure || has(models::Not(blocker)) > 0)
        return models::kRejected;
    }
    if (has(blockers[0]) == std::ssize(blockers))
      return models::Not(blockers[0]);
    return NewVariable(
        std::none_of(blockers.begin(), blockers.end(), models::InState));
  }

  models::Label NewVariable(bool in_state) {
    return ++variables_ << 2 | (in_state ? 1 : 0);
  }

  const models::PointProcess process_;
  entropy::BitStream& bits_;
  const entropy::Poisson count_{process_.rate() * process_.region->mass()};
  std::vector<Point> points_;
  uint32_t variables_ =
      1 << 24;  // Above any of the tuned sweep's, in these tests.
};

}  // namespace readonce::testing

#endif  // READONCE_TESTS_MODELS_PLAIN_SWEEP_H_
