#include "absl/strings/str_cat.h"
#include "daemon/catalog/cftp_sampler.h"
#include "daemon/catalog/entries.h"
#include "daemon/models/spins/grid_ising.h"

namespace readonce::catalog {

using models::GridIsing;

absl::StatusOr<Recipe> RecipeFor(const v1::Ising& ising) {
  const GridIsing::Parameters parameters{
      {ising.grid(0), ising.grid(1), ising.periodic()},
      ising.beta(),
      ising.field()};
  const uint64_t sites = uint64_t{ising.grid(0)} * ising.grid(1);
  if (sites > GridIsing::kMaxSites) {
    return absl::InvalidArgumentError(absl::StrCat("grid must have at most ",
                                                   GridIsing::kMaxSites,
                                                   " sites; got ", sites));
  }
  Recipe recipe;
  *recipe.layout.mutable_shape() = ising.grid();
  recipe.layout.set_min_value(-1);
  recipe.layout.set_max_value(1);
  recipe.shared_bytes = 7.0 * static_cast<double>(sites);
  recipe.lane_bytes = 10.0 * static_cast<double>(sites);
  recipe.build = [parameters, sites] {
    return NewCftpSampler(
        GridIsing(parameters),
        {"heat-bath",
         "bring beta closer to 0 (the critical value is 0.44), use a smaller "
         "grid"},
        [sites](const GridIsing& model, const GridIsing::State& state,
                v1::Sample& sample) {
          sample.mutable_values()->Resize(static_cast<int>(sites), 0);
          model.Unpack(state, 0,
                       {sample.mutable_values()->mutable_data(), sites});
        });
  };
  return recipe;
}

}  // namespace readonce::catalog
