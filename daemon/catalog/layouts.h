// Helpers with which a model describes its samples in a v1::Layout: what kind
// of numbers they hold, and how to draw them.
#ifndef READONCE_DAEMON_CATALOG_LAYOUTS_H_
#define READONCE_DAEMON_CATALOG_LAYOUTS_H_

#include <cstdint>
#include <string>
#include <vector>

#include "daemon/catalog/plan.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::catalog {

// The next three functions describe a sample's values. The caller still has to
// add its shape.

// Each value is one of `levels`, which must be in rising order.
v1::Layout Levels(const std::string& value_name,
                  const std::vector<int32_t>& levels);
v1::Layout Reals(const std::string& value_name);
v1::Layout Integers(const std::string& value_name, int32_t min_value,
                    uint32_t max_value, v1::Drawing::Kind kind,
                    v1::Drawing::Scale scale = v1::Drawing::SCALE_UNSPECIFIED);

// Returns the recipe of a model whose sample is an array of that `shape`, and
// whose memory is proportional to the array's size.
Recipe ArrayRecipe(const std::vector<uint32_t>& shape, v1::Layout values,
                   Build build);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_LAYOUTS_H_
