#include "daemon/catalog/points/strata_recipe.h"

#include <numbers>
#include <utility>

#include "daemon/catalog/failure.h"
#include "daemon/catalog/lane.h"
#include "daemon/catalog/points/point_encoding.h"
#include "daemon/catalog/points/point_memory.h"
#include "daemon/catalog/points/point_recipe.h"
#include "daemon/catalog/points/strata_input.h"
#include "daemon/models/points/stratified_points.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// Independent points with this many close pairs on average have none about once
// in 20 tries. Beyond it, a stratum is left to the methods of a single window.
constexpr double kMostPairsForRejection = 3;

// A stratum that has points.
struct Leaf {
  std::string title;
  uint32_t mark = 0;
  uint32_t count = 0;
  std::shared_ptr<const models::Region> region;
  Build build = nullptr;  // Null if it is drawn by rejection.
};

struct StrataModel {
  std::vector<Leaf> leaves;
  std::shared_ptr<const models::GivenPoints> given;
  double radius = 0;
  models::StratifiedPoints joining;
};

// One lane's samples. Each leaf that has a plan has a lane within it. Those
// read the same stream by turns, so no bit is used twice, and each gives
// independent samples whenever it is asked.
class StrataDrawer {
 public:
  StrataDrawer(const StrataModel& model,
               const std::vector<std::optional<Plan>>& plans,
               entropy::BitStream& bits)
      : model_(model), bits_(bits) {
    for (const std::optional<Plan>& plan : plans)
      lanes_.push_back(plan ? std::make_unique<Lane>(*plan, bits) : nullptr);
  }

  void Draw(v1::Sample& sample) {
    const std::vector<models::Place> points = model_.joining.Draw(
        std::bind_front(&StrataDrawer::DrawLeaf, this), bits_);
    SetPlaces(
        points.size(), 2, [&](size_t i) { return points[i]; }, sample);
    for (const Leaf& leaf : model_.leaves)
      versions::Resize(*sample.mutable_mark(),
                       sample.mark_size() + static_cast<int>(leaf.count),
                       leaf.mark);
  }

 private:
  void DrawLeaf(size_t leaf, std::span<models::Place> points) {
    if (lanes_[leaf] == nullptr) {
      models::DrawByRejection(*model_.leaves[leaf].region, model_.given.get(),
                              model_.radius, bits_, points);
      return;
    }
    lanes_[leaf]->Draw(scratch_);
    for (int i = 0; i < scratch_.x_size(); ++i)
      points[i] = {scratch_.x(i), scratch_.y(i), 0};
  }

  const StrataModel& model_;
  entropy::BitStream& bits_;
  std::vector<std::unique_ptr<Lane>> lanes_;
  v1::Sample scratch_;
};

class StrataPlanner final : public Planner {
 public:
  explicit StrataPlanner(std::shared_ptr<const StrataModel> model)
      : model_(std::move(model)) {
    for (const Leaf& leaf : model_->leaves)
      planners_.push_back(leaf.build ? leaf.build() : nullptr);
  }

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    const auto plans =
        std::make_shared<std::vector<std::optional<Plan>>>(planners_.size());
    // Each leaf may take what those before it have left of the budget.
    PlanOptions for_leaves = options;
    for (size_t i = 0; i < planners_.size(); ++i) {
      if (planners_[i] == nullptr) continue;
      absl::StatusOr<Plan> plan = planners_[i]->Prepare(for_leaves, waiter);
      if (!plan.ok())
        return WithContext(model_->leaves[i].title + ": ", plan.status());
      RO_RETURN_IF_ERROR(plan->method->Load(waiter));
      for_leaves.budget =
          std::max(for_leaves.budget - plan->work_per_sample, 1.0);
      // The stream has one limit on its work, which is that of the whole
      // sample.
      plan->max_work.reset();
      (*plans)[i] = *std::move(plan);
    }
    const auto start = [model = model_,
                        plans](entropy::BitStream& bits) -> DrawSample {
      return std::bind_front(
          &StrataDrawer::Draw,
          std::make_shared<StrataDrawer>(*model, *plans, bits));
    };
    return NewPlanner(
               NewDirectMethod(
                   {"strata",
                    "lower `radius`, ask for fewer points in each stratum"},
                   start))
        ->Prepare(options, waiter);
  }

 private:
  const std::shared_ptr<const StrataModel> model_;
  std::vector<std::unique_ptr<Planner>> planners_;
};

// The whole problem, cut down to the polygon of those edges.
PointInput InputWithin(PointInput input, std::vector<models::Segment> edges,
                       uint32_t count) {
  models::Region::Shape& shape = input.window.shown;
  shape.polygon = std::make_shared<const models::Polygon>(std::move(edges));
  shape.box = shape.polygon->box();
  input.window.sampled = shape;
  input.process.region = std::make_shared<const models::Region>(shape);
  input.points = count;
  input.beta.reset();
  return input;
}

bool SuitsRejection(const PointInput& input, double radius) {
  const models::Region& region = *input.process.region;
  const double points = input.points.value_or(0);
  const double area = region.mass() / region.typical_weight();
  return input.method.empty() &&
         points * (points - 1) / 2 * std::numbers::pi * radius * radius <=
             kMostPairsForRejection * area;
}

}  // namespace

absl::StatusOr<Recipe> StrataRecipe(const v1::Hardcore& message) {
  RO_ASSIGN_OR_RETURN(const Strata strata, CheckStrata(message));
  PointFields fields(message);
  fields.points = 0;  // Each stratum has its own.
  RO_ASSIGN_OR_RETURN(PointInput whole, CheckPointInput(fields));
  Recipe recipe;
  recipe.layout = std::exchange(whole.layout, {});
  recipe.layout.set_marked(true);
  recipe.layout.mutable_value_names()->Assign(strata.names.begin(),
                                              strata.names.end());
  recipe.layout.mutable_drawing()->set_value_name("stratum");
  recipe.warnings = std::exchange(whole.window.warnings, {});
  recipe.warnings.insert(recipe.warnings.end(), strata.warnings.begin(),
                         strata.warnings.end());
  if (strata.counts.size() == 1)
    recipe.warnings.emplace_back(
        "the polygon is one stratum, so its count is the whole sample's");
  if (message.has_beta())
    recipe.notes.emplace_back(
        "given the counts, the law does not depend on `beta`");
  recipe.shared_bytes =
      RegionBytes(whole.window.shown) + InteractionBytes(whole.process);

  std::vector<std::vector<models::Segment>> edges(strata.counts.size());
  for (const models::Segment& edge : whole.window.shown.polygon->edges())
    edges[strata.of_part[edge.part]].push_back(edge);
  std::vector<Leaf> leaves;
  std::vector<models::StratifiedPoints::Stratum> boxes;
  for (uint32_t stratum = 0; stratum < edges.size(); ++stratum) {
    const uint32_t count = strata.counts[stratum];
    if (count == 0) continue;
    const std::string title = strata.Title(stratum);
    const auto has_no_room = [&] {
      return Invalid("polygon", title,
                     " has no area, or the intensity is 0 or missing all over "
                     "it; leave it out, or give it 0 in `counts`");
    };
    if (edges[stratum].empty()) return has_no_room();
    const PointInput input =
        InputWithin(whole, std::move(edges[stratum]), count);
    if (!(input.process.region->mass() > 0)) return has_no_room();
    Leaf& leaf =
        leaves.emplace_back(Leaf{title, stratum, count, input.process.region});
    boxes.push_back({input.window.shown.box, count});
    // The raster's tiles were counted with the whole window's.
    recipe.shared_bytes +=
        RegionBytes({.box = {}, .polygon = input.window.shown.polygon});
    recipe.lane_bytes += 2 * kDirectBytesPerProposal * count;
    if (SuitsRejection(input, message.radius())) continue;
    absl::StatusOr<Recipe> own = PointRecipe(input, /*may_be_direct=*/true);
    if (!own.ok()) return WithContext(title + ": ", own.status());
    leaf.build = std::move(own->build);
    recipe.lane_bytes += own->lane_bytes;
    recipe.unbounded |= own->unbounded;
  }
  if (leaves.empty())
    return Invalid("points", "no stratum has any points; ask for one at least");
  recipe.build = [model = std::make_shared<const StrataModel>(
                      StrataModel{std::move(leaves),
                                  whole.process.given,
                                  message.radius(),
                                  {std::move(boxes), message.radius()}})] {
    return std::make_unique<StrataPlanner>(model);
  };
  return recipe;
}

}  // namespace readonce::catalog
