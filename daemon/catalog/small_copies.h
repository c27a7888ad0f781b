// Refuses a large, hopeless model before it is built, by pilots on smaller
// copies of it. A copy has the same parameters on a smaller grid or window. No
// law depends on this, and a model that is not refused gets the plan that it
// would have had anyway.
#ifndef READONCE_DAEMON_CATALOG_SMALL_COPIES_H_
#define READONCE_DAEMON_CATALOG_SMALL_COPIES_H_

#include <functional>
#include <string>
#include <vector>

#include "daemon/catalog/plan.h"

namespace readonce::catalog {

struct SmallCopy {
  Build build = nullptr;  // It is null if the method takes no such copy.
  double share = 0;       // Its size over the whole's.
};

struct CopiedMethod {
  std::string name;
  // Returns a copy of about this share of the whole's size.
  std::function<SmallCopy(double share)> copy;
  // Whether the copies name the method although the request does not.
  bool is_unasked = false;
  // Whether its pilot forecasts a sample without making one. A copy may then
  // have its whole share of the budget.
  bool foresees = false;
};

// Returns `whole`, but with a refusal wherever the copies show that every one
// of `methods` is hopeless. `size` counts the whole's sites or proposals, and
// `bytes` is the memory that it takes to try.
Build WithSmallCopies(Build whole, double size, double bytes,
                      const std::vector<CopiedMethod>& methods);

// Does that to the recipe of a model that has a `grid`, `sides` or a `size`.
// `recipe_for` is the model's own check.
void AddSmallCopies(
    const google::protobuf::Message& message,
    absl::StatusOr<Recipe> (*recipe_for)(const google::protobuf::Message&),
    Recipe& recipe);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_SMALL_COPIES_H_
