// Clips point samples to a window. A model with `expand` is sampled in a larger
// box, and only the points in the user's window are kept.
#ifndef READONCE_DAEMON_CATALOG_POINTS_CLIP_H_
#define READONCE_DAEMON_CATALOG_POINTS_CLIP_H_

#include <memory>

#include "daemon/catalog/plan.h"
#include "daemon/models/regions/region.h"

namespace readonce::catalog {

// Takes out the points that lie beyond `window`.
void Clip(const models::Region::Shape& window, v1::Sample& sample);

// Returns a planner that makes the same plans as `whole`, but with each sample
// clipped to `window`.
std::unique_ptr<Planner> NewClipped(std::unique_ptr<Planner> whole,
                                    models::Region::Shape window);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_CLIP_H_
