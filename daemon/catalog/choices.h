// Samplers that choose among others. Each choice is made before a lane reads a
// bit, from the model and the options alone. An option is built only once it is
// tried, so its builder must own all that it needs.
#ifndef READONCE_DAEMON_CATALOG_CHOICES_H_
#define READONCE_DAEMON_CATALOG_CHOICES_H_

#include <functional>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "daemon/catalog/sampler.h"

namespace readonce::catalog {

struct Contender {
  Build build;
  // No run takes less, so with a smaller budget it is not even built.
  double least_work = 0;
};

// The one whose samples take least work, as far as the pilot can tell. List the
// likeliest winner first.
std::unique_ptr<Sampler> NewCheapest(std::vector<Contender> contenders);

// `thrifty` when bits are scarce, else `fast`.
std::unique_ptr<Sampler> NewBySource(Build fast, Build thrifty);

// Samples of `at_beta(beta)` that have exactly `points` points. Given that, the
// law does not depend on beta. With `tune`, beta is only where the search for
// the cheapest one starts, and it stays below `most_beta`.
std::unique_ptr<Sampler> NewWithCount(
    std::function<std::unique_ptr<Sampler>(double)> at_beta, uint32_t points,
    double beta, bool tune, double most_beta);

// Applies `edit` to each of the sampler's samples.
std::unique_ptr<Sampler> NewEdited(std::unique_ptr<Sampler> sampler,
                                   std::function<void(v1::Sample&)> edit);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_CHOICES_H_
