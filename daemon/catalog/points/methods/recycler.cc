// The method "recycler", which is in models/points/recycler/. It suits points
// that repel in pairs and are not crowded, in a window of any size.
#include "daemon/models/points/recycler/recycler.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "daemon/catalog/method.h"
#include "daemon/catalog/points/point_encoding.h"
#include "daemon/catalog/points/point_methods.h"
#include "daemon/catalog/refusals.h"
#include "daemon/models/points/recycler/forecast.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// Each draw counts as one step and one coalescent block.
class RecyclerDraws final : public Method {
 public:
  explicit RecyclerDraws(const PointProblem& problem)
      : Method({"recycler", problem.advice}, /*has_blocks=*/false),
        layout_(problem.process) {}

  bool complete() const { return layout_.complete(); }

  void RunOnce(entropy::BitStream& bits, cftp::Meter& meter) const override {
    v1::Sample discarded;
    NewEngine({}, bits, meter)->Draw(discarded);
  }
  std::unique_ptr<Engine> NewEngine(cftp::BlockRule /*rule*/,
                                    entropy::BitStream& bits,
                                    cftp::Meter& meter) const override {
    return std::make_unique<RecyclerEngine>(layout_, bits, meter);
  }

 private:
  class RecyclerEngine final : public Engine {
   public:
    RecyclerEngine(const models::RecyclerLayout& layout,
                   entropy::BitStream& bits, cftp::Meter& meter)
        : layout_(layout), recycler_(layout, bits), meter_(meter) {}

    void Draw(v1::Sample& sample) override {
      meter_.CountStep();
      if (const uint32_t size = recycler_.Draw(); size > 0) {
        const auto [x, y, z] = RoomForPlaces(size, 2, sample);
        recycler_.Reveal(size, x, y);
      }
      meter_.CountBlock(/*coalescent=*/true);
    }
    bool DrawHidden(models::HiddenPattern& pattern) override {
      meter_.CountStep();
      pattern.lattice = &layout_.lattice();
      pattern.points.resize(recycler_.Draw());
      for (uint32_t i = 0; i < pattern.points.size(); ++i)
        pattern.points[i] = recycler_.HiddenAt(i);
      meter_.CountBlock(/*coalescent=*/true);
      return true;
    }

   private:
    const models::RecyclerLayout& layout_;
    models::Recycler recycler_;
    cftp::Meter& meter_;
  };

  const models::RecyclerLayout layout_;
};

// Where the formula is trusted, it takes the place of a pilot.
class RecyclerPlanner final : public Planner {
 public:
  explicit RecyclerPlanner(const PointProblem& problem)
      : method_(std::make_shared<RecyclerDraws>(problem)),
        piloted_(NewPlanner(method_)),
        forecast_(problem.process) {}

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    const std::string advice = method_->info().advice + ", or raise `budget`";
    if (!method_->complete())
      return BeyondBudget(
          "recycler",
          "its cells do not suit a window that is so narrow or crowded, or "
          "that fills so little of its bounding box",
          method_->info().advice);
    if (forecast_.hopeless) RO_RETURN_IF_ERROR(TryBriefly(options, waiter));
    Plan plan;
    // The formula has not been seen to be too low by a factor near this.
    constexpr double kMargin = 16;
    if (forecast_.trusted && kMargin * forecast_.work < options.budget &&
        !options.is_estimate) {
      plan.method = method_;
      plan.advice = advice;
      plan.max_work = std::max(options.budget, kPatience * forecast_.work);
      plan.steps_per_sample = 1;
      plan.work_per_sample = forecast_.work;
      plan.bits_per_sample = forecast_.bits;
      plan.seconds_per_sample = forecast_.work * kSecondsAUnit;
    } else {
      RO_ASSIGN_OR_RETURN(plan, piloted_->Prepare(options, waiter));
      if (forecast_.is_crowded_in_places && !forecast_.hopeless)
        RO_RETURN_IF_ERROR(Confirm(options, waiter, plan));
    }
    if (options.wants_blocks)
      plan.notes.emplace_back(
          "the recycler has no blocks, so `composite` and `block_length` have "
          "no effect");
    return plan;
  }

 private:
  // Above the critical crowding only a small window is within reach, and a
  // larger budget buys little.
  absl::Status TryBriefly(const PlanOptions& options, entropy::Waiter& waiter) {
    constexpr double kShare = 1.0 / 64;
    const absl::Status status =
        piloted_->Prepare({.budget = kShare * options.budget}, waiter).status();
    return absl::IsOutOfRange(status) ? TooCrowded() : status;
  }

  // A crowded place gives the time a long tail, so one run may have been lucky.
  absl::Status Confirm(const PlanOptions& options, entropy::Waiter& waiter,
                       Plan& plan) {
    const auto runs = several_.Calibrate(1, kSeveral * options.budget, waiter);
    if (absl::IsOutOfRange(runs.status())) return TooCrowded();
    RO_RETURN_IF_ERROR(runs.status());
    plan.work_per_sample = runs->work_per_step;
    plan.bits_per_sample = runs->bits_per_step;
    plan.seconds_per_sample = runs->seconds_per_step;
    plan.max_work = std::max(options.budget, kPatience * plan.work_per_sample);
    return absl::OkStatus();
  }

  absl::Status TooCrowded() const {
    return BeyondBudget("recycler",
                        "the points are too crowded for it, at least in "
                        "places, and then its cost is exponential in the area",
                        method_->info().advice);
  }

  static constexpr int kSeveral = 4;

  const std::shared_ptr<const RecyclerDraws> method_;
  const std::unique_ptr<Planner> piloted_;
  const models::RecyclerForecast forecast_;
  cftp::Pilot several_{[this](entropy::BitStream& bits, cftp::Meter& meter) {
    for (int run = 0; run < kSeveral; ++run) method_->RunOnce(bits, meter);
  }};
};

Offer OfferRecycler(const PointProblem& problem) {
  const models::PointProcess& process = problem.process;
  const models::Region::Shape& shape = process.region->shape();
  if (shape.dimensions != 2) return {"needs a window in two dimensions"};
  if (process.range() > process.reach())
    return {"needs an interaction with no long tail"};
  if (const double least =
          models::RecyclerLayout::RangesACell() * process.range();
      shape.periodic && std::min(shape.box.side(0), shape.box.side(1)) < least)
    return {
        absl::StrCat("needs a periodic window's sides to be at least ", least)};
  const models::RecyclerForecast forecast(process);
  // A proposal has up to 95 bytes in the cells, and a point 14 in the sample's
  // list and 16 in the message. With given points, each has up to 64 more for
  // its revealed bits.
  Offer offer{.bytes_per_proposal = process.given != nullptr ? 320.0 : 144.0,
              .is_hopeless = forecast.hopeless};
  // With this many proposals and conflicts stitching is the slower, and to lay
  // out its pieces for a forecast would take longer than a sample.
  constexpr double kManyProposals = 64;
  constexpr double kManyConflicts = 14;
  if (forecast.trusted && forecast.conflicts > kManyConflicts &&
      process.rate() * process.region->mass() > kManyProposals)
    offer.supersedes = {"stitch"};
  return offer;
}

Candidate ByRecycling(const PointProblem& problem) {
  return {
      .kind = Candidate::kDirect,
      .build = [problem] { return std::make_unique<RecyclerPlanner>(problem); },
      .forecast =
          [process = problem.process](const PlanOptions&) {
            const models::RecyclerForecast formula(process);
            // A run that has taken this many times the least possible work is
            // caught in a part of the window that is too crowded.
            constexpr double kPatientMultiple = 40;
            Forecast forecast{.work = formula.work,
                              .bits = formula.bits,
                              .trusted = formula.trusted,
                              .least_work = formula.least_work,
                              .last_resort = formula.hopeless};
            if (!formula.trusted)
              forecast.patience = kPatientMultiple * formula.least_work;
            return forecast;
          }};
}

}  // namespace

PointMethod RecyclerMethod() {
  return {.name = "recycler",
          .but_not = {"area-interaction", "geyer", "multi-strauss", "softcore",
                      "triplets", "widom-rowlinson"},
          .takes_given = true,
          .offer = OfferRecycler,
          .candidate = ByRecycling};
}

}  // namespace readonce::catalog
