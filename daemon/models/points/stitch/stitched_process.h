// Rewrites a point process in the form that stitching needs: a Poisson process
// times factors that are each at most 1.
//
// Only a saturation with gamma above 1 needs rewriting. A point's factor is
// then gamma^most, which goes into the rate, times gamma^-(the neighbours that
// it lacks). That rate is far below the one that a sweep needs.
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

  // This is the process without its saturations, and with beta raised for them.
  PointProcess rest;
  std::vector<Saturation> saturations;
  std::vector<AreaInteraction> areas;
  // This is `rest` with a Strauss interaction standing in for each saturation.
  // It serves to lay out the pieces and to forecast, and no law depends on it.
  PointProcess outline;

 private:
  // A saturation that attracts stands in as a repulsion this faint, so that the
  // outline still has its radius.
  static constexpr double kFaint = 1e-6;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STITCH_STITCHED_PROCESS_H_
