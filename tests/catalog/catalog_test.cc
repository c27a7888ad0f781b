#include "daemon/catalog/catalog.h"

#include <gmock/gmock.h>

#include "daemon/catalog/parameters.h"
#include "tests/support/draw.h"
#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

using Refusal = std::pair<const char*, const char*>;

class RefusedModel : public ::testing::TestWithParam<Refusal> {};

TEST_P(RefusedModel, IsToldWhy) {
  const absl::Status status =
      catalog::Check(ParseModel(GetParam().first)).status();
  EXPECT_TRUE(absl::IsInvalidArgument(status)) << status;
  EXPECT_THAT(MessageOf(status), ::testing::HasSubstr(GetParam().second));
}

INSTANTIATE_TEST_SUITE_P(
    Models, RefusedModel,
    ::testing::ValuesIn(std::vector<Refusal>{
        {"", "model is required"},
        {"strauss { gamma: 0.5 radius: 1 }", "beta is required"},
        {"strauss { beta: nan gamma: 0.5 radius: 1 }",
         "beta must be a finite number of at least 0"},
        {"strauss { beta: 1 gamma: 1.5 radius: 1 }",
         "gamma must be a finite number from 0 to 1"},
        {"hardcore { beta: 1 radius: -1 }", "radius must be"},
        {"hardcore { beta: 1 radius: inf }", "radius must be"},
        {"hardcore { beta: 1 radius: 1 window: [0, 1] }", "window must be"},
        {"hardcore { beta: 1 radius: 1 window: [1, 1, 1, 1] }",
         "window must be up to 3"},
        {"hardcore { beta: 1 radius: 1 window: [1e9, 1e9] }",
         "size of the window must be at most"},
        {"hardcore { beta: 1 radius: 1 method: 'magic' }",
         "method must be sweep"},
        {"ising { grid: [4] beta: 1 }", "grid must be 2 whole numbers"},
        {"ising { grid: [0, 4] beta: 1 }", "grid must be"},
        {"ising { grid: [4000000000, 4000000000] beta: 1 }",
         "grid must have at most"},
    }));

TEST(Catalog, RefusesAFieldThatItDoesNotKnow) {
  v1::Model model = ParseModel("hardcore { beta: 1 radius: 1 }");
  model.hardcore()
      .GetReflection()
      ->MutableUnknownFields(model.mutable_hardcore())
      ->AddVarint(99, 1);
  EXPECT_THAT(MessageOf(catalog::Check(model).status()),
              ::testing::HasSubstr("no field number 99"));
}

TEST(Catalog, EveryModelAndParameterIsDocumented) {
  for (const catalog::Field* kind : catalog::ModelKinds()) {
    const v1::Manual& manual = catalog::ManualOf(*kind);
    EXPECT_FALSE(manual.summary().empty() || manual.law().empty() ||
                 manual.example().empty())
        << kind->name();
    for (int i = 0; i < kind->message_type()->field_count(); ++i) {
      EXPECT_NE(catalog::ParameterOf(*kind->message_type()->field(i)).help(),
                "")
          << kind->name() << " " << i;
    }
  }
}

}  // namespace
}  // namespace readonce::testing
