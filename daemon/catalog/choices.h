// Planners that choose among others. Each choice is made before a lane reads a
// bit, from the model and the options alone. A contender is built only once it
// is tried.
#ifndef READONCE_DAEMON_CATALOG_CHOICES_H_
#define READONCE_DAEMON_CATALOG_CHOICES_H_

#include <memory>
#include <vector>

#include "daemon/catalog/plan.h"

namespace readonce::catalog {

struct Contender {
  Build build;
  // No run takes less, so with a smaller budget it is not even built.
  double least_work = 0;
};

// The one whose samples take least work, as far as the pilot can tell. List the
// likeliest winner first.
std::unique_ptr<Planner> NewCheapest(std::vector<Contender> contenders);

// `thrifty` when bits are scarce, else `fast`.
std::unique_ptr<Planner> NewBySource(Build fast, Build thrifty);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_CHOICES_H_
