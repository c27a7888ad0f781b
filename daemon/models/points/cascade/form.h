// The two forms in which the cascade chain is compiled. Both give the same law.
#ifndef READONCE_DAEMON_MODELS_POINTS_CASCADE_FORM_H_
#define READONCE_DAEMON_MODELS_POINTS_CASCADE_FORM_H_

#include <cstdint>

#include "daemon/models/points/cascade/clustered_process.h"

namespace readonce::models {

// One saturation, on a line or in the plane. Its loops all have known lengths,
// which makes it about twice as fast.
struct PlainForm {
  static constexpr int kAxes = 2;
  static constexpr uint32_t kMostTerms = 1;
};

// An axis beyond the window's dimensions has one step.
struct GeneralForm {
  static constexpr int kAxes = 3;
  static constexpr uint32_t kMostTerms = ClusteredProcess::kMostNeeds;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CASCADE_FORM_H_
