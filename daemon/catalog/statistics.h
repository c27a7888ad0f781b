// A model's sufficient statistics: the numbers through which alone a sample's
// weight depends on the model's parameters.
#ifndef READONCE_DAEMON_CATALOG_STATISTICS_H_
#define READONCE_DAEMON_CATALOG_STATISTICS_H_

#include <functional>
#include <string>
#include <vector>

#include "daemon/models/points/pattern.h"
#include "entropy/bit_stream.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::catalog {

// Its functions serve many lanes at once. They charge their work to the stream.
struct Statistics {
  std::vector<std::string> names;
  // Takes a sample that fits the model's layout.
  std::function<std::vector<double>(const v1::Sample&, entropy::BitStream&)> of;
  // A point process has this too. It draws only the hidden bits that it needs.
  std::function<std::vector<double>(models::HiddenPattern&,
                                    entropy::BitStream&)>
      of_hidden = nullptr;
};

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_STATISTICS_H_
