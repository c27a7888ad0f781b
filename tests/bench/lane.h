// One lane of any model in the catalog, for the benchmarks to time.
#ifndef READONCE_TESTS_BENCH_LANE_H_
#define READONCE_TESTS_BENCH_LANE_H_

#include <cstdlib>
#include <memory>
#include <string>

#include "daemon/catalog/catalog.h"
#include "daemon/catalog/lane.h"
#include "entropy/source_set.h"
#include "entropy/source_spec.h"
#include "google/protobuf/text_format.h"

namespace readonce::bench {

// One lane in the library, with no daemon around it.
class Lane {
 public:
  // `model` is a v1::Model in text format.
  Lane(const std::string& model, const catalog::PlanOptions& options,
       const std::string& source = "seed:1")
      : planner_(Build(model)),
        plan_(Loaded(planner_->Prepare(options, waiter_).value())),
        sources_(entropy::DriversFor({source}).value()),
        bits_(sources_.Choose({}, waiter_).value().supply->NewTap("bench"),
              waiter_),
        lane_(plan_, bits_) {}

  void Draw() { lane_.Draw(sample_); }

  const cftp::Counts& counts() const { return lane_.counts(); }
  uint64_t bits_used() const { return bits_.bits_used(); }

 private:
  static std::unique_ptr<catalog::Planner> Build(const std::string& text) {
    v1::Model model;
    if (!google::protobuf::TextFormat::ParseFromString(text, &model))
      std::abort();
    return catalog::Check(model).value().build();
  }

  catalog::Plan Loaded(catalog::Plan plan) {
    if (!plan.method->Load(waiter_).ok()) std::abort();
    return plan;
  }

  entropy::ThreadWaiter waiter_;
  std::unique_ptr<catalog::Planner> planner_;
  catalog::Plan plan_;
  entropy::SourceSet sources_;
  entropy::BitStream bits_;
  catalog::Lane lane_;
  v1::Sample sample_;
};

}  // namespace readonce::bench

#endif  // READONCE_TESTS_BENCH_LANE_H_
