// How a model says what its samples' numbers are.
#ifndef READONCE_DAEMON_CATALOG_LAYOUTS_H_
#define READONCE_DAEMON_CATALOG_LAYOUTS_H_

#include <cstdint>
#include <string>
#include <vector>

#include "daemon/catalog/plan.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::catalog {

// These give a layout's values. Its shape is still to be added.

// `levels` are in rising order.
v1::Layout Levels(const std::string& value_name,
                  const std::vector<int32_t>& levels);
v1::Layout Reals(const std::string& value_name);
v1::Layout Integers(const std::string& value_name, int32_t min_value,
                    uint32_t max_value, v1::Drawing::Kind kind,
                    v1::Drawing::Scale scale = v1::Drawing::SCALE_UNSPECIFIED);

// For a model whose sample is an array, and whose memory is in proportion.
Recipe ArrayRecipe(const std::vector<uint32_t>& shape, v1::Layout values,
                   Build build);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_LAYOUTS_H_
