// Each chain for a point process must notice bounds that miss its state.
#include <gtest/gtest.h>

#include "daemon/models/points/area_interaction.h"
#include "daemon/models/points/births_and_deaths.h"
#include "daemon/models/points/gibbs_process.h"
#include "daemon/models/points/strauss.h"
#include "daemon/models/points/widom_rowlinson.h"
#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

std::shared_ptr<const models::Region> Square() {
  return std::make_shared<models::Region>(
      models::Region::Shape{2, {{}, {8, 8, 0}}});
}

// The lie: the point is sure, though the state lacks it.
const models::Label kSureButAbsent = models::MakeLabel(models::kSure, false);

TEST(BoundsCheck, OfTheGeneralSweep) {
  const std::vector<std::shared_ptr<const models::Interaction>> interactions = {
      std::make_shared<models::PairInteraction>(models::DiggleGatesStibbard(1)),
      std::make_shared<models::AreaInteraction>(0.1, 0.5, Square()->shape()),
      std::make_shared<models::AreaInteraction>(3, 0.5, Square()->shape())};
  for (const auto& interaction : interactions) {
    entropy::BitStream bits = TestBits();
    const models::GibbsProcess model(Square(), 2, interaction);
    models::GibbsProcess::Bounds bounds;
    model.FirstStep(bounds, nullptr, bits);
    model.Step(bounds, nullptr, bits);
    std::fill(bounds.labels.begin(), bounds.labels.end(), kSureButAbsent);
    EXPECT_THROW(model.Step(bounds, nullptr, bits), entropy::Interrupted);
  }
}

TEST(BoundsCheck, OfTheTunedSweep) {
  entropy::BitStream bits = TestBits();
  const models::Strauss model({2, 0.1, 1, {8, 8}});
  models::Strauss::Bounds bounds;
  model.FirstStep(bounds, nullptr, bits);
  std::fill(bounds.points.labels.begin(), bounds.points.labels.end(),
            kSureButAbsent);
  EXPECT_THROW(model.Step(bounds, nullptr, bits), entropy::Interrupted);
}

TEST(BoundsCheck, OfBirthsAndDeaths) {
  entropy::BitStream bits = TestBits();
  const models::BirthsAndDeaths model(Square(), 2,
                                      models::StraussHard(0.1, 1, 0), 0);
  models::BirthsAndDeaths::Path path;
  model.DrawReference(path, bits);
  for (auto& point : path.points) point.upper = point.lower = true;
  EXPECT_THROW(model.Advance(path, bits), entropy::Interrupted);
}

TEST(BoundsCheck, OfWidomRowlinson) {
  entropy::BitStream bits = TestBits();
  const models::WidomRowlinson model(Square(), 1, 1);
  models::WidomRowlinson::Bounds bounds;
  model.FirstStep(bounds, nullptr, bits);
  for (auto& point : bounds[1]) {
    point.sure = true;
    point.in_state = false;
  }
  EXPECT_THROW(model.Step(bounds, nullptr, bits), entropy::Interrupted);
}

}  // namespace
}  // namespace readonce::testing
