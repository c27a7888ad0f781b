#include "daemon/catalog/layouts.h"

#include <utility>

namespace readonce::catalog {

v1::Layout Levels(const std::string& value_name,
                  const std::vector<int32_t>& levels) {
  v1::Layout layout =
      Integers(value_name, levels.front(), 0, v1::Drawing::KIND_SITES,
               v1::Drawing::SCALE_LEVELS);
  layout.set_max_value(levels.back());
  layout.mutable_drawing()->mutable_levels()->Add(levels.begin(), levels.end());
  return layout;
}

v1::Layout Reals(const std::string& value_name) {
  v1::Layout layout = Integers(value_name, 0, 0, v1::Drawing::KIND_SITES,
                               v1::Drawing::SCALE_CONTINUOUS);
  layout.set_real(true);
  return layout;
}

v1::Layout Integers(const std::string& value_name, int32_t min_value,
                    uint32_t max_value, v1::Drawing::Kind kind,
                    v1::Drawing::Scale scale) {
  v1::Layout layout;
  layout.set_min_value(min_value);
  layout.set_max_value(static_cast<int32_t>(max_value));
  v1::Drawing& drawing = *layout.mutable_drawing();
  drawing.set_kind(kind);
  drawing.set_scale(scale);
  drawing.set_value_name(value_name);
  return layout;
}

Recipe ArrayRecipe(const std::vector<uint32_t>& shape, v1::Layout values,
                   Build build) {
  // A lane has two states, two bounds, a twin's bounds and a sample.
  constexpr double kLaneBytesPerValue = 32;
  constexpr double kSharedBytesPerValue = 5;
  Recipe recipe;
  recipe.layout = std::move(values);
  double size = 1;
  for (const uint32_t side : shape) {
    recipe.layout.add_shape(side);
    size *= side;
  }
  recipe.shared_bytes = kSharedBytesPerValue * size;
  recipe.lane_bytes = kLaneBytesPerValue * size;
  recipe.build = std::move(build);
  return recipe;
}

}  // namespace readonce::catalog
