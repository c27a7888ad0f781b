// The chooser on planners whose costs are made up, and the table of point
// methods.
#include "daemon/catalog/chooser.h"

#include <gmock/gmock.h>

#include "daemon/catalog/failure.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "daemon/catalog/points/point_methods.h"
#include "tests/support/entropy_doubles.h"
#include "tests/support/point_processes.h"

namespace readonce::testing {
namespace {

using catalog::Candidate;
using catalog::Forecast;
using ::testing::HasSubstr;

// A method whose every run takes `work`. It adds what it spends to `spent`.
class PretendPlanner final : public catalog::Planner {
 public:
  PretendPlanner(std::string name, double work, double bits, double& spent)
      : name_(std::move(name)), work_(work), bits_(bits), spent_(spent) {}

  absl::StatusOr<catalog::Plan> Prepare(const catalog::PlanOptions& options,
                                        entropy::Waiter& /*waiter*/) override {
    spent_ += std::min(work_, options.budget);
    if (work_ > options.budget)
      return absl::OutOfRangeError(name_ + " is too dear");
    catalog::Plan plan;
    plan.advice = name_;
    plan.work_per_sample = work_;
    plan.bits_per_sample = bits_;
    return plan;
  }

 private:
  const std::string name_;
  const double work_;
  const double bits_;
  double& spent_;
};

class Chooser : public ::testing::Test {
 protected:
  Candidate Pretend(const std::string& name, double work,
                    Forecast forecast = {}, double bits = 0) {
    return {name, Candidate::kChain,
            [=, this] {
              return std::make_unique<PretendPlanner>(name, work, bits,
                                                      spent_[name]);
            },
            [=](const catalog::PlanOptions&) { return forecast; }};
  }

  // The winner's name, or the refusal.
  static std::string Winner(
      std::vector<Candidate> candidates,
      const catalog::PlanOptions& options = {.samples = 1000},
      const std::string& method = "") {
    const auto build = catalog::Choose(method, std::move(candidates));
    if (!build.ok()) return MessageOf(build);
    const auto plan = (*build)()->Prepare(options, Patient());
    return plan.ok() ? plan->advice : MessageOf(plan);
  }

  std::map<std::string, double> spent_;
};

TEST_F(Chooser, FindsTheCheapestOfThreeInAnyOrderAndWastesLittle) {
  std::vector<std::pair<std::string, double>> methods = {
      {"cheap", 1e7}, {"dear", 3e7}, {"hopeless", 1e30}};
  do {
    spent_.clear();
    std::vector<Candidate> candidates;
    candidates.reserve(methods.size());
    for (const auto& [name, work] : methods)
      candidates.push_back(Pretend(name, work));
    EXPECT_EQ(Winner(candidates), "cheap");
    EXPECT_LT(spent_["hopeless"], 20 * 1e7);
  } while (std::ranges::next_permutation(methods).found);
}

TEST_F(Chooser, BuildsNoRivalThatATrustedFormulaRulesOut) {
  EXPECT_EQ(Winner({Pretend("dear", 1e8, {.work = 1e8, .trusted = true}),
                    Pretend("cheap", 1e7, {.work = 1e7, .trusted = true})}),
            "cheap");
  EXPECT_FALSE(spent_.contains("dear"));
}

TEST_F(Chooser, IsNotMisledByAFormulaThatIsFarTooLow) {
  EXPECT_EQ(Winner({Pretend("dear", 1e9, {.work = 1e6, .trusted = true}),
                    Pretend("cheap", 1e7, {.work = 1e7, .trusted = true})}),
            "cheap");
}

TEST_F(Chooser, EndsThoughNoCandidateClaimsAnyCost) {
  EXPECT_EQ(Winner({Pretend("dear", 1e8, {.least_setup = 0}),
                    Pretend("cheap", 1e6, {.least_setup = 0})}),
            "cheap");
}

TEST_F(Chooser, CountsBitsWhereTheyAreScarce) {
  const std::vector candidates = {Pretend("fast", 1e6, {}, 1e6),
                                  Pretend("thrifty", 1e7, {}, 1e4)};
  EXPECT_EQ(Winner(candidates), "fast");
  EXPECT_EQ(Winner(candidates, {.samples = 1000, .scarce_bits = true}),
            "thrifty");
}

TEST_F(Chooser, TriesALastResortLastAndGivesEveryReason) {
  const Candidate resort = Pretend("resort", 1e6, {.last_resort = true});
  EXPECT_EQ(Winner({resort, Pretend("dear", 1e9)}), "dear");
  EXPECT_EQ(Winner({resort, Pretend("hopeless", 1e30)}), "resort");
  EXPECT_EQ(Winner({Pretend("one", 1e30), Pretend("other", 1e30)}),
            "one is too dear; other is too dear");
}

TEST_F(Chooser, UsesTheMethodThatIsNamedUnlessItObjects) {
  std::vector candidates = {Pretend("cheap", 1e6), Pretend("dear", 1e8)};
  EXPECT_EQ(Winner(candidates, {}, "dear"), "dear");
  candidates[0].objection = "needs a tree";
  EXPECT_EQ(Winner(candidates), "dear");
  EXPECT_THAT(Winner(candidates, {}, "cheap"), HasSubstr("cheap needs a tree"));
}

class UnknownTerm final : public models::ManyBodyTerm {
 public:
  std::string_view kind() const override { return "quadruplets"; }
  double range() const override { return 1; }
  double stability() const override { return 1; }
  double ConflictChance(double /*distance*/) const override { return 0; }
  models::Label Judge(std::span<const models::NearPoint> /*neighbours*/,
                      models::Logic& /*logic*/,
                      entropy::BitStream& /*bits*/) const override {
    return models::kSure;
  }
};

TEST(PointMethods, EachRefusesAKindOfTermThatItDoesNotList) {
  for (const catalog::Field* kind : catalog::ModelKinds()) {
    catalog::PointProblem problem{
        PairProcess(1, models::NoInteraction(), {2, {{}, {4, 4, 0}}}),
        catalog::DashedName(*kind), ""};
    EXPECT_TRUE(catalog::OpenMethodsFor(problem, "").ok());
    problem.process.terms = {std::make_shared<UnknownTerm>()};
    EXPECT_THAT(MessageOf(catalog::OpenMethodsFor(problem, "")),
                HasSubstr("no method samples"));
    for (const catalog::PointMethod* row :
         catalog::PointMethodsFor(problem.model))
      EXPECT_THAT(MessageOf(catalog::OpenMethodsFor(problem, row->name)),
                  HasSubstr("takes no quadruplets"));
  }
}

}  // namespace
}  // namespace readonce::testing
