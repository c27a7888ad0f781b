#include "daemon/catalog/points/strata_recipe.h"

#include <mutex>
#include <numbers>
#include <utility>

#include "daemon/catalog/failure.h"
#include "daemon/catalog/lane.h"
#include "daemon/catalog/points/point_encoding.h"
#include "daemon/catalog/points/point_memory.h"
#include "daemon/catalog/points/point_methods.h"
#include "daemon/catalog/points/point_recipe.h"
#include "daemon/catalog/points/point_statistics.h"
#include "daemon/catalog/points/strata_input.h"
#include "daemon/models/points/stratified_points.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// A stratum is drawn by simple rejection if independent points in it would have
// at most this many close pairs on average. Then about one try in 20 has none.
// A denser stratum is sampled by the methods for a single window.
constexpr double kMostPairsForRejection = 3;

// A leaf is a stratum whose count is not 0. Its region is not made until the
// model is built, since that of a thin stratum takes megabytes.
struct Leaf {
  std::string title;
  uint32_t mark = 0;
  uint32_t count = 0;
  std::shared_ptr<const Polygon> polygon;
  std::shared_ptr<const models::Region> region = nullptr;
  std::shared_ptr<Planner> planner =
      nullptr;  // Null if it is drawn by rejection.
};

struct StrataModel {
  PointInput whole;
  double radius = 0;
  std::vector<Leaf> leaves;
  models::StratifiedPoints joining;
  double bytes = 0;  // The memory that the leaves' regions take.
};

// Draws one lane's samples. Each leaf that has a plan gets an inner lane of its
// own. The inner lanes take turns to read the same bit stream, so no bit is
// used twice, and each gives independent samples whenever it is asked.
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
    const std::vector<Place> points = model_.joining.Draw(
        std::bind_front(&StrataDrawer::DrawLeaf, this), bits_);
    SetPlaces(
        points.size(), 2, [&](size_t i) { return points[i]; }, sample);
    for (const Leaf& leaf : model_.leaves)
      versions::Resize(*sample.mutable_mark(),
                       sample.mark_size() + static_cast<int>(leaf.count),
                       leaf.mark);
  }

 private:
  void DrawLeaf(size_t leaf, std::span<Place> points) {
    if (lanes_[leaf] == nullptr) {
      models::DrawByRejection(*model_.leaves[leaf].region,
                              model_.whole.process.given.get(), model_.radius,
                              bits_, points);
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

// Returns the input of the whole model, cut down to one stratum.
PointInput InputWithin(PointInput input, const Leaf& leaf) {
  models::Region::Shape& shape = input.window.shown;
  shape.polygon = leaf.polygon;
  shape.box = shape.polygon->box();
  input.window.sampled = shape;
  input.process.region = std::make_shared<const models::Region>(shape);
  input.points = leaf.count;
  input.beta.reset();
  return input;
}

double ClosePairs(double points, double radius, double area) {
  return points * (points - 1) / 2 * std::numbers::pi * radius * radius / area;
}

absl::Status NoRoomIn(const std::string& title) {
  return Invalid("polygon", title,
                 " has no area, or the intensity is 0 or missing all over it; "
                 "leave it out, or give it 0 in `counts`");
}

// Gives each leaf its region, and any planner.
absl::Status BuildLeaves(double most_bytes, entropy::Waiter& waiter,
                         StrataModel& model) {
  for (Leaf& leaf : model.leaves) {
    waiter.Yield();
    if (waiter.cancelled()) return absl::CancelledError("cancelled");
    const PointInput input = InputWithin(model.whole, leaf);
    leaf.region = input.process.region;
    if (!(leaf.region->mass() > 0)) return NoRoomIn(leaf.title);
    model.bytes += leaf.region->bytes();
    if (model.bytes > most_bytes)
      return Fail(v1::Failure::REASON_BEYOND_LIMIT, "limits.model_bytes",
                  "the strata take more memory than a model may; use fewer or "
                  "simpler ones, or a coarser `intensity`");
    const double area = leaf.region->mass() / leaf.region->typical_weight();
    if (input.method.empty() &&
        ClosePairs(leaf.count, model.radius, area) <= kMostPairsForRejection)
      continue;
    const absl::StatusOr<Recipe> own = PointRecipe(input);
    if (!own.ok()) return WithContext(leaf.title + ": ", own.status());
    leaf.planner = own->build();
  }
  return absl::OkStatus();
}

class StrataPlanner final : public Planner {
 public:
  explicit StrataPlanner(std::shared_ptr<const StrataModel> unbuilt)
      : unbuilt_(std::move(unbuilt)) {}

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    RO_ASSIGN_OR_RETURN(const std::shared_ptr<const StrataModel> model,
                        Built(options, waiter));
    const auto plans = std::make_shared<std::vector<std::optional<Plan>>>();
    // Each leaf may take what those before it have left of the budget.
    PlanOptions for_leaves = options;
    for (const Leaf& leaf : model->leaves) {
      std::optional<Plan>& own = plans->emplace_back();
      if (leaf.planner == nullptr) continue;
      absl::StatusOr<Plan> plan = leaf.planner->Prepare(for_leaves, waiter);
      if (!plan.ok()) return WithContext(leaf.title + ": ", plan.status());
      RO_RETURN_IF_ERROR(plan->method->Load(waiter));
      for_leaves.budget =
          std::max(for_leaves.budget - plan->work_per_sample, 1.0);
      // The stream has one limit on its work, which is that of the whole
      // sample.
      plan->max_work.reset();
      own = *std::move(plan);
    }
    const auto start = [model, plans](entropy::BitStream& bits) -> DrawSample {
      return std::bind_front(
          &StrataDrawer::Draw,
          std::make_shared<StrataDrawer>(*model, *plans, bits));
    };
    RO_ASSIGN_OR_RETURN(
        Plan plan,
        NewPlanner(NewDirectMethod(
                       {"strata",
                        "lower `radius`, ask for fewer points in each stratum"},
                       start))
            ->Prepare(options, waiter));
    plan.table_bytes = model->bytes;
    return plan;
  }

 private:
  // Building yields to other fibers, so it holds no lock.
  absl::StatusOr<std::shared_ptr<const StrataModel>> Built(
      const PlanOptions& options, entropy::Waiter& waiter) {
    if (const std::lock_guard lock(mutex_); built_ != nullptr) return built_;
    const auto model = std::make_shared<StrataModel>(*unbuilt_);
    RO_RETURN_IF_ERROR(BuildLeaves(options.table_bytes, waiter, *model));
    const std::lock_guard lock(mutex_);
    return built_ = model;
  }

  const std::shared_ptr<const StrataModel> unbuilt_;
  std::mutex mutex_;
  std::shared_ptr<const StrataModel> built_;
};

// Estimates a lane's memory for one leaf. It errs on the high side: under an
// intensity any stratum may turn out dense, and a stratum may fill little of
// its bounding box.
double LaneBytesOf(const PointInput& whole, const Leaf& leaf, double radius) {
  // A stratum that is drawn by rejection holds only its points. A dense one
  // needs what the sweep does when it reveals every point.
  constexpr double kDirectBytesPerProposal = 64;
  constexpr double kRevealedBytesPerProposal = 320;
  constexpr double kLeastShareOfBox = 0.1;
  const Box& box = leaf.polygon->box();
  const bool may_be_dense =
      !whole.method.empty() ||
      (whole.window.shown.raster != nullptr && leaf.count > 1) ||
      ClosePairs(leaf.count, radius,
                 kLeastShareOfBox * box.side(0) * box.side(1)) >
          kMostPairsForRejection;
  // The search for a beta may go to 16 proposals for each point.
  return leaf.count * (may_be_dense ? 16 * kRevealedBytesPerProposal
                                    : 2 * kDirectBytesPerProposal);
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
  recipe.statistics = PointStatistics(whole, recipe.layout);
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

  std::vector<std::vector<Segment>> edges(strata.counts.size());
  for (const Segment& edge : whole.window.shown.polygon->edges())
    edges[strata.of_part[edge.part]].push_back(edge);
  std::vector<Leaf> leaves;
  std::vector<models::StratifiedPoints::Stratum> boxes;
  for (uint32_t stratum = 0; stratum < edges.size(); ++stratum) {
    const uint32_t count = strata.counts[stratum];
    if (count == 0) continue;
    if (edges[stratum].empty()) return NoRoomIn(strata.Title(stratum));
    const Leaf& leaf = leaves.emplace_back(
        Leaf{strata.Title(stratum), stratum, count,
             std::make_shared<const Polygon>(std::move(edges[stratum]))});
    const Box& box = leaf.polygon->box();
    if (!(box.side(0) >= 1e-100 && box.side(1) >= 1e-100))
      return NoRoomIn(leaf.title);
    boxes.push_back({box, count});
    recipe.lane_bytes += LaneBytesOf(whole, leaf, message.radius());
  }
  if (leaves.empty())
    return Invalid("points", "no stratum has any points; ask for one at least");
  for (const PointMethod* row : PointMethodsFor(whole.model))
    recipe.unbounded |= row->name == whole.method && row->unbounded;
  recipe.build = [model = std::make_shared<const StrataModel>(
                      StrataModel{std::move(whole),
                                  message.radius(),
                                  std::move(leaves),
                                  {std::move(boxes), message.radius()}})] {
    return std::make_unique<StrataPlanner>(model);
  };
  return recipe;
}

}  // namespace readonce::catalog
