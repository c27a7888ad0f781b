// Each chain for a point process must notice bounds that miss its state.
#include <gtest/gtest.h>

#include "daemon/models/points/area_interaction.h"
#include "daemon/models/points/births_and_deaths.h"
#include "daemon/models/points/saturation.h"
#include "daemon/models/points/sweep/sweep_chain.h"
#include "daemon/models/points/widom_rowlinson.h"
#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

std::shared_ptr<const models::Region> Square() {
  return std::make_shared<models::Region>(
      models::Region::Shape{2, {{}, {8, 8, 0}}});
}

TEST(BoundsCheck, OfTheSweep) {
  // The lie: the point is sure, though the state lacks it.
  constexpr models::Label kSureButAbsent = models::kSure & ~1U;
  const auto area = [](double eta) {
    return models::Terms{
        std::make_shared<models::AreaInteraction>(eta, 0.5, Square()->shape())};
  };
  for (const models::PointProcess& process : std::vector<models::PointProcess>{
           {Square(), 2, {models::StraussHard(0.1, 1, 0)}},
           {Square(), 2, {models::StraussHard(0.5, 1, 0.5)}},
           {Square(), 2, {models::DiggleGatesStibbard(1)}},
           {.region = Square(), .beta = 2, .terms = area(0.1)},
           {.region = Square(),
           .beta = 2,
           .terms = {std::make_shared<models::Saturation>(0.3, 0.5, 2,
                                                          Square()->shape())}},
           {.region = Square(), .beta = 2, .terms = area(3)}}) {
    entropy::BitStream bits = TestBits();
    const models::SweepChain model(process,
                                   models::SweepChain::Memory::kLiterals);
    models::SweepChain::Bounds bounds;
    model.FirstStep(bounds, nullptr, bits);
    model.Step(bounds, nullptr, bits);
    for (models::BandPoints& band : bounds.bands)
      std::fill_n(band.labels(), band.size(), kSureButAbsent);
    EXPECT_THROW(model.Step(bounds, nullptr, bits), entropy::Interrupted);
  }
}

TEST(BoundsCheck, OfADeduction) {
  entropy::BitStream bits = TestBits();
  models::Logic logic;
  // The lie: the state has both a point and one that excludes it.
  const models::Label label = logic.NewVariable(true);
  std::vector<models::Label> terms = {label, models::Not(label) | 1};
  EXPECT_THROW(logic.AllOf(terms, bits), entropy::Interrupted);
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
