#ifndef READONCE_DAEMON_CATALOG_POINTS_CLIP_H_
#define READONCE_DAEMON_CATALOG_POINTS_CLIP_H_

#include <memory>

#include "daemon/catalog/plan.h"
#include "daemon/models/regions/region.h"

namespace readonce::catalog {

// Takes out the points that lie beyond `window`.
void Clip(const models::Region::Shape& window, v1::Sample& sample);

// The plans of `whole`, with each sample clipped to `window`.
std::unique_ptr<Planner> NewClipped(std::unique_ptr<Planner> whole,
                                    models::Region::Shape window);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_CLIP_H_
