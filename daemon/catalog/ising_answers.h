// The Ising model's sufficient statistics, and the weight of a state.
#ifndef READONCE_DAEMON_CATALOG_ISING_ANSWERS_H_
#define READONCE_DAEMON_CATALOG_ISING_ANSWERS_H_

#include <memory>

#include "daemon/catalog/ising_input.h"
#include "daemon/catalog/site_model.h"
#include "daemon/catalog/statistics.h"

namespace readonce::catalog {

// On a grid or a graph they are the sums of J s s' and of s, and with a delta
// that of s^2. In a network, where each weight and threshold is a parameter,
// they are those terms one by one.
Statistics IsingStatistics(const std::shared_ptr<const IsingInput>& input,
                           bool is_network);

Sites IsingSites(const std::shared_ptr<const IsingInput>& input);
SiteModel IsingSiteModel(const std::shared_ptr<const IsingInput>& input);

// The memory that a network's statistics and their names take, at most.
double NetworkStatisticsBytes(const IsingInput& input);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_ISING_ANSWERS_H_
