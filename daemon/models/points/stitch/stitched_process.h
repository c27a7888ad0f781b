#ifndef READONCE_DAEMON_MODELS_POINTS_STITCH_STITCHED_PROCESS_H_
#define READONCE_DAEMON_MODELS_POINTS_STITCH_STITCHED_PROCESS_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "daemon/models/points/area_interaction.h"
#include "daemon/models/points/point_process.h"
#include "daemon/models/points/saturation.h"

namespace readonce::models {

// A process as a Poisson process times factors that are each at most 1.
//
// For gamma above 1, a point's saturated factor is gamma^most, which goes into
// the rate, times gamma^-(the neighbours that it lacks). That rate is far below
// the one that a sweep needs.
struct StitchedProcess {
  // The kinds of many-body term that stitching handles.
  static constexpr std::array kKinds = {Saturation::kKind,
                                        AreaInteraction::kRepelling};

  // `whole` has terms of no other kind.
  explicit StitchedProcess(PointProcess whole)
      : rest(std::move(whole)),
        saturations(TermsOf<Saturation>(rest.terms)),
        areas(TermsOf<AreaInteraction>(rest.terms)) {
    std::erase_if(rest.terms, [](const auto& term) {
      return term->kind() == Saturation::kKind;
    });
    for (const Saturation& term : saturations)
      rest.beta *= std::pow(std::max(term.gamma(), 1.0), term.most());
    outline = rest;
    for (const Saturation& term : saturations) {
      const double factor =
          term.gamma() < 1 ? std::pow(term.gamma(), std::min(term.most(), 1.5))
                           : 1 - kFaint;
      for (PairInteraction& pair : outline.pairs)
        pair = pair * StraussHard(factor, term.radius(), 0);
    }
  }

  PointProcess rest;  // All but the saturations.
  std::vector<Saturation> saturations;
  std::vector<AreaInteraction> areas;
  // With pairs in their place, for laying out the pieces and for forecasts.
  PointProcess outline;

 private:
  // So that a term which attracts still lends its radius to the outline.
  static constexpr double kFaint = 1e-6;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STITCH_STITCHED_PROCESS_H_
