// The paper's two methods for point processes, on the chain of births and
// deaths. They are slower than the sweep, and are kept so that its claims can
// be checked.
#include <utility>

#include "daemon/catalog/method.h"
#include "daemon/catalog/points/point_encoding.h"
#include "daemon/catalog/points/point_methods.h"
#include "daemon/cftp/into_and_from_past.h"
#include "daemon/models/points/locally_stable.h"

namespace readonce::catalog {
namespace {

class CiaftpMethod final : public Method {
 public:
  static constexpr const char* kName = "into-and-from-past";

  CiaftpMethod(models::BirthsAndDeaths model, int dimensions)
      : Method({kName, "try `method` sweep", /*unbounded=*/true},
               /*has_blocks=*/true),
        model_(std::move(model)),
        dimensions_(dimensions) {}

  void RunOnce(entropy::BitStream& bits, cftp::Meter& meter) const override {
    Ciaftp(model_, {}, bits, meter).TimeToCoalesce();
  }

  std::unique_ptr<Engine> NewEngine(cftp::BlockRule rule,
                                    entropy::BitStream& bits,
                                    cftp::Meter& meter) const override {
    return std::make_unique<CiaftpEngine>(Ciaftp(model_, rule, bits, meter),
                                          dimensions_);
  }

 private:
  using Ciaftp = cftp::ReadOnceCiaftp<models::BirthsAndDeaths>;

  class CiaftpEngine final : public Engine {
   public:
    CiaftpEngine(Ciaftp ciaftp, int dimensions)
        : ciaftp_(std::move(ciaftp)), dimensions_(dimensions) {}

    void Draw(v1::Sample& sample) override {
      AddSites(models::BirthsAndDeaths::StateOf(ciaftp_.NextSample()),
               dimensions_, sample);
    }

   private:
    Ciaftp ciaftp_;
    const int dimensions_;
  };

  const models::BirthsAndDeaths model_;
  const int dimensions_;
};

Candidate ByCiaftp(const PointProblem& problem) {
  return {.build = [process = problem.process] {
    return NewPlanner(std::make_shared<CiaftpMethod>(
        models::BirthsAndDeaths(process.region, process.beta, process.pairs[0],
                                /*hard_factor=*/0),
        process.region->shape().dimensions));
  }};
}

Candidate ByBirthsAndDeaths(const PointProblem& problem) {
  return {.build = [process = problem.process, advice = problem.advice] {
    return ByCftp(
        models::LocallyStable(process.region, process.beta, process.pairs[0]),
        {"birth-death", advice + ", try `method` sweep"},
        SiteEncoder(process.region->shape().dimensions));
  }};
}

}  // namespace

PointMethod BirthDeathMethod() {
  return {
      .name = "birth-death",
      .models = {"strauss", "hardcore", "strauss-hard", "diggle-gratton", "dgs",
                 "penttinen"},
      .only_if_named = true,
      // A point is twice as large as the sweep's, since it has its times.
      .offer =
          [](const PointProblem&) { return Offer{.bytes_per_proposal = 640}; },
      .candidate = ByBirthsAndDeaths};
}

PointMethod IntoAndFromPastMethod() {
  PointMethod row = BirthDeathMethod();
  row.name = CiaftpMethod::kName;
  row.unbounded = true;
  row.candidate = ByCiaftp;
  return row;
}

}  // namespace readonce::catalog
