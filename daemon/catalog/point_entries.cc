#include <algorithm>
#include <array>
#include <optional>

#include "daemon/catalog/cftp_sampler.h"
#include "daemon/catalog/choices.h"
#include "daemon/catalog/entries.h"
#include "daemon/catalog/inputs.h"
#include "daemon/catalog/window_input.h"
#include "daemon/cftp/into_and_from_past.h"
#include "daemon/models/points/area_interaction.h"
#include "daemon/models/points/crowded_strauss.h"
#include "daemon/models/points/gibbs_process.h"
#include "daemon/models/points/locally_stable.h"
#include "daemon/models/points/strauss.h"
#include "daemon/models/points/widom_rowlinson.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

using models::Region;
using RegionPointer = std::shared_ptr<const Region>;

constexpr const char* kUnboundedMethod = "into-and-from-past";

// The fields that all point processes have, checked.
struct PointFields {
  Window window;
  RegionPointer region;
  std::optional<double> beta;
  std::optional<uint32_t> points;
  bool expanded = false;
  std::string method;
};

// A process, but for its beta.
struct Family {
  std::function<std::unique_ptr<Sampler>(double beta)> at_beta;
  double rate_per_beta = 1;  // Of its proposals.
  double bytes_per_proposal = 320;
};

template <typename Message>
absl::StatusOr<PointFields> CheckPointFields(const Message& message) {
  PointFields fields;
  RO_ASSIGN_OR_RETURN(fields.window, CheckWindow(WindowFields(message)));
  if (message.has_beta()) fields.beta = message.beta();
  if (message.has_points()) fields.points = message.points();
  if (!fields.beta && !fields.points) {
    return Invalid(
        "beta is required: a finite number of at least 0; or give points");
  }
  fields.expanded = message.expand() > 0;
  if (fields.expanded && !fields.beta)
    return Invalid("with expand the law depends on beta, so beta is required");
  fields.method = message.method();
  fields.region = std::make_shared<Region>(fields.window.sampled);
  if (fields.region->mass() == 0) {
    return Invalid(
        "the window has no area, or the intensity is 0 or missing all over it; "
        "do their coordinates agree?");
  }
  return fields;
}

std::array<google::protobuf::RepeatedField<double>*, 3> AxesOf(
    v1::Sample& sample) {
  return {sample.mutable_x(), sample.mutable_y(), sample.mutable_z()};
}

template <typename Sites>
void AddSites(const Sites& sites, const Region& region, v1::Sample& sample) {
  for (int axis = 0; axis < region.shape().dimensions; ++axis) {
    auto& list = *AxesOf(sample)[axis];
    list.Reserve(list.size() + static_cast<int>(sites.size()));
    for (const models::Site& site : sites) list.Add(site.at[axis]);
  }
}

auto SiteEncoder(const RegionPointer& region) {
  return [region](const auto& /*model*/, const std::vector<models::Site>& sites,
                  entropy::BitStream& /*bits*/,
                  v1::Sample& sample) { AddSites(sites, *region, sample); };
}

void Clip(const Region::Shape& window, v1::Sample& sample) {
  const auto axes = AxesOf(sample);
  int kept = 0;
  for (int i = 0; i < sample.x_size(); ++i) {
    bool inside = window.polygon == nullptr ||
                  window.polygon->Contains(sample.x(i), sample.y(i));
    for (int axis = 0; axis < window.dimensions; ++axis) {
      const double at = (*axes[axis])[kept] = (*axes[axis])[i];
      inside =
          inside && at >= window.box.low[axis] && at <= window.box.high[axis];
    }
    if (!sample.mark().empty()) sample.set_mark(kept, sample.mark(i));
    kept += inside ? 1 : 0;
  }
  for (int axis = 0; axis < window.dimensions; ++axis)
    axes[axis]->Truncate(kept);
  if (!sample.mark().empty()) sample.mutable_mark()->Truncate(kept);
}

absl::StatusOr<Recipe> PointRecipe(const PointFields& fields, Family family) {
  const double proposals_per_beta =
      family.rate_per_beta * fields.region->mass();
  double most_beta =
      std::min(models::Strauss::kMaxProposals / proposals_per_beta, 1e300);
  if (fields.beta.value_or(0) > most_beta) {
    return Invalid("beta times the size of the window must be at most ",
                   most_beta * fields.region->mass(), "; got ",
                   *fields.beta * fields.region->mass());
  }
  const double beta = fields.beta.value_or(std::min(
      fields.points.value_or(0) / fields.region->mass(), most_beta / 2));
  most_beta = fields.beta.value_or(
      std::min(most_beta, 16 * beta + 64 / proposals_per_beta));

  Recipe recipe;
  const Region::Shape& shown = fields.window.shown;
  recipe.layout.set_dimensions(shown.dimensions);
  recipe.warnings = fields.window.warnings;
  recipe.unbounded = fields.method == kUnboundedMethod;
  if (recipe.unbounded) {
    recipe.warnings.emplace_back(
        "this method is exact, but its expected running time is infinite: "
        "sooner or later a sample "
        "will exceed the budget and end the stream");
  }
  recipe.lane_bytes =
      most_beta * proposals_per_beta * family.bytes_per_proposal;
  if (shown.raster != nullptr)
    recipe.shared_bytes +=
        200 * static_cast<double>(shown.raster->factors.size());
  if (shown.polygon != nullptr)
    recipe.shared_bytes +=
        1e5 + 200 * static_cast<double>(shown.polygon->edges().size());
  if (fields.expanded) {
    family.at_beta = [shown, whole = family.at_beta](double at) {
      return NewEdited(whole(at), std::bind_front(Clip, shown));
    };
  }
  recipe.build = [=, at_beta = family.at_beta, points = fields.points,
                  tune = !fields.beta] {
    return points ? NewWithCount(at_beta, *points, beta, tune, most_beta)
                  : at_beta(beta);
  };
  return recipe;
}

Family SweepFamily(
    const RegionPointer& region,
    const std::shared_ptr<const models::Interaction>& interaction,
    const std::string& advice) {
  return {[=](double beta) {
            return NewCftpSampler(
                models::GibbsProcess(region, beta, interaction),
                {"sweep", advice}, SiteEncoder(region));
          },
          interaction->stability()};
}

std::unique_ptr<Sampler> NewCiaftpSampler(const RegionPointer& region,
                                          models::BirthsAndDeaths built,
                                          Method method) {
  using Engine = cftp::ReadOnceCiaftp<models::BirthsAndDeaths>;
  const auto model =
      std::make_shared<const models::BirthsAndDeaths>(std::move(built));
  return NewBlockSampler(
      std::move(method),
      [model](entropy::BitStream& bits, cftp::Meter& meter) {
        Engine(*model, {}, bits, meter).TimeToCoalesce();
      },
      [model, region](cftp::BlockRule rule, entropy::BitStream& bits,
                      cftp::Meter& meter) -> Chain {
        return [region, engine = std::make_shared<Engine>(
                            *model, rule, bits, meter)](v1::Sample& sample) {
          AddSites(models::BirthsAndDeaths::StateOf(engine->NextSample()),
                   *region, sample);
        };
      });
}

absl::StatusOr<Recipe> PairRecipe(const PointFields& fields,
                                  const models::PairInteraction& interaction,
                                  const std::string& advice) {
  const RegionPointer region = fields.region;
  if (fields.method == "birth-death") {
    return PointRecipe(fields,
                       {[=](double beta) {
                          return NewCftpSampler(
                              models::LocallyStable(region, beta, interaction),
                              {"birth-death", advice + ", try method sweep"},
                              SiteEncoder(region));
                        },
                        1, 640});
  }
  if (fields.method == kUnboundedMethod) {
    return PointRecipe(
        fields,
        {[=](double beta) {
           return NewCiaftpSampler(
               region, {region, beta, interaction, /*hard_factor=*/0},
               {kUnboundedMethod, "try method sweep", /*unbounded=*/true});
         },
         1, 640});
  }
  return PointRecipe(
      fields,
      SweepFamily(region,
                  std::make_shared<models::PairInteraction>(interaction),
                  advice));
}

void EncodeStrauss(const models::Strauss& model,
                   const models::Strauss::State& state,
                   entropy::BitStream& /*bits*/, v1::Sample& sample) {
  for (int side = 0; side < model.dimensions(); ++side) {
    const std::vector<double> positions = model.Positions(state, side);
    AxesOf(sample)[side]->Add(positions.begin(), positions.end());
  }
}

std::unique_ptr<Sampler> NewCrowdedSampler(const RegionPointer& region,
                                           double beta, double gamma) {
  return NewDirectSampler(
      {"direct", "lower beta"},
      [region, model = models::CrowdedStrauss(region, beta, gamma)](
          entropy::BitStream& bits, v1::Sample& sample) {
        AddSites(model.Draw(bits), *region, sample);
      });
}

// One penalty for all close pairs allows two short cuts.
absl::StatusOr<Recipe> StraussRecipe(const PointFields& fields, double gamma,
                                     double radius, const std::string& advice) {
  const RegionPointer region = fields.region;
  const Region::Shape& shape = region->shape();
  const bool crowded = gamma < 1 && radius > region->Diameter();
  if (fields.method == "direct" && !crowded) {
    return Invalid(
        "method direct needs gamma below 1 and a radius above the window's "
        "diameter, ",
        region->Diameter());
  }
  if (crowded && (fields.method.empty() || fields.method == "direct")) {
    const Family sweep = SweepFamily(region,
                                     std::make_shared<models::PairInteraction>(
                                         models::StraussHard(gamma, radius, 0)),
                                     advice);
    // In a polygon, drawing directly is quick only for a few points.
    const bool race = fields.method.empty() && shape.polygon != nullptr;
    return PointRecipe(
        fields,
        {[=](double beta) {
           const Build direct =
               std::bind_front(NewCrowdedSampler, region, beta, gamma);
           return race ? NewCheapest(
                             {{direct}, {std::bind_front(sweep.at_beta, beta)}})
                       : direct();
         },
         1, race ? sweep.bytes_per_proposal : 64});
  }
  const bool plain_box = !shape.periodic && shape.raster == nullptr &&
                         fields.window.shown.polygon == nullptr;
  if (!plain_box || !(fields.method.empty() || fields.method == "sweep")) {
    return PairRecipe(fields, models::StraussHard(gamma, radius, 0), advice);
  }
  models::Strauss::Parameters parameters{
      0, gamma, radius, {}, shape.box.low[0]};
  for (int axis = 0; axis < shape.dimensions; ++axis)
    parameters.window.push_back(shape.box.side(axis));
  return PointRecipe(fields,
                     {[=](double beta) {
                        models::Strauss::Parameters at_beta = parameters;
                        at_beta.beta = beta;
                        return NewCftpSampler(models::Strauss(at_beta),
                                              {"sweep", advice}, EncodeStrauss);
                      },
                      1, 16 + 64.0 * shape.dimensions});
}

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::Strauss& message) {
  RO_ASSIGN_OR_RETURN(const PointFields fields, CheckPointFields(message));
  return StraussRecipe(fields, message.gamma(), message.radius(),
                       "lower beta or radius, raise gamma");
}

absl::StatusOr<Recipe> RecipeFor(const v1::Hardcore& message) {
  RO_ASSIGN_OR_RETURN(const PointFields fields, CheckPointFields(message));
  return StraussRecipe(fields, 0, message.radius(), "lower beta or radius");
}

absl::StatusOr<Recipe> RecipeFor(const v1::StraussHard& message) {
  RO_ASSIGN_OR_RETURN(const PointFields fields, CheckPointFields(message));
  if (message.hard_radius() > message.radius()) {
    return Invalid("hard-radius must be from 0 to radius, ", message.radius(),
                   "; got ", message.hard_radius());
  }
  return PairRecipe(fields,
                    models::StraussHard(message.gamma(), message.radius(),
                                        message.hard_radius()),
                    "lower beta or the radii, raise gamma");
}

absl::StatusOr<Recipe> RecipeFor(const v1::DiggleGratton& message) {
  RO_ASSIGN_OR_RETURN(const PointFields fields, CheckPointFields(message));
  if (message.delta() > message.rho()) {
    return Invalid("delta must be from 0 to rho, ", message.rho(), "; got ",
                   message.delta());
  }
  return PairRecipe(
      fields,
      models::DiggleGratton(message.delta(), message.rho(), message.kappa()),
      "lower beta, rho or kappa");
}

absl::StatusOr<Recipe> RecipeFor(const v1::Dgs& message) {
  RO_ASSIGN_OR_RETURN(const PointFields fields, CheckPointFields(message));
  return PairRecipe(fields, models::DiggleGatesStibbard(message.rho()),
                    "lower beta or rho");
}

absl::StatusOr<Recipe> RecipeFor(const v1::Penttinen& message) {
  RO_ASSIGN_OR_RETURN(const PointFields fields, CheckPointFields(message));
  return PairRecipe(fields,
                    models::Penttinen(message.gamma(), message.radius()),
                    "lower beta or radius, raise gamma");
}

absl::StatusOr<Recipe> RecipeFor(const v1::AreaInteraction& message) {
  RO_ASSIGN_OR_RETURN(const PointFields fields, CheckPointFields(message));
  const Region::Shape& shape = fields.region->shape();
  if (shape.dimensions != 2)
    return Invalid("window must be 2-D, since this model measures areas");
  const std::string advice = "lower beta or radius, bring eta closer to 1";
  if (message.eta() == 1 || message.radius() == 0)
    return PairRecipe(fields, models::StraussHard(1, 0, 0), advice);
  // With eta = 0, no two discs overlap.
  if (message.eta() == 0 && shape.periodic &&
      std::min(shape.box.side(0), shape.box.side(1)) < 2 * message.radius()) {
    return Invalid(
        "eta 0 leaves no room for a point, since on so small a torus a disc "
        "overlaps itself; raise eta");
  }
  if (message.eta() == 0)
    return PairRecipe(fields, models::StraussHard(0, 2 * message.radius(), 0),
                      advice);
  return PointRecipe(fields,
                     SweepFamily(fields.region,
                                 std::make_shared<models::AreaInteraction>(
                                     message.eta(), message.radius(), shape),
                                 advice));
}

absl::StatusOr<Recipe> RecipeFor(const v1::WidomRowlinson& message) {
  RO_ASSIGN_OR_RETURN(const PointFields fields, CheckPointFields(message));
  const auto encode = [region = fields.region](
                          const auto& /*model*/,
                          const models::WidomRowlinson::State& state,
                          entropy::BitStream& /*bits*/, v1::Sample& sample) {
    for (const uint32_t mark : {0, 1}) {
      AddSites(state[mark], *region, sample);
      sample.mutable_mark()->Resize(sample.x_size(), mark);
    }
  };
  RO_ASSIGN_OR_RETURN(
      Recipe recipe,
      PointRecipe(fields, {[encode, region = fields.region,
                            radius = message.radius()](double beta) {
                             return NewCftpSampler(
                                 models::WidomRowlinson(region, beta, radius),
                                 {"gibbs", "lower beta or radius"}, encode);
                           },
                           2}));
  recipe.layout.set_marked(true);
  return recipe;
}

}  // namespace readonce::catalog
