// How the catalog checks requests, and what its errors say.
#include "daemon/catalog/catalog.h"

#include <gmock/gmock.h>

#include "daemon/catalog/failure.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "google/protobuf/text_format.h"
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
  EXPECT_THAT(InPlainWords(status.message()),
              ::testing::HasSubstr(GetParam().second));
  const v1::Failure failure = FailureOf(status);
  EXPECT_EQ(failure.reason(), v1::Failure::REASON_INVALID_FIELD);
  EXPECT_TRUE(IsFieldName(failure.field())) << status;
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
        {"ising { grid: [4] beta: 1 }", "grid must be 2 to 3 whole numbers"},
        {"ising { grid: [0, 4] beta: 1 }", "grid must be"},
        {"ising { grid: [4000000000, 4000000000] beta: 1 }",
         "grid must have at most"},
        {"ising { grid: [3, 3] periodic: true beta: -1 method: "
         "'random-cluster' }",
         "a change of signs makes all positive"},
        {"ising { grid: [2, 2] beta: 1 clamp { node: 4 value: 1 } }",
         "a node must be from 0 to 3"},
        {"ising { grid: [2, 2] beta: 1 clamp { node: 1 value: 0 } }",
         "one of the responses, -1 or 1"},
        {"ising { weights { rows: 2 columns: 2 values: [0, 1, 2, 0] line: [7, "
         "8] } }",
         "line 7: the matrix must be symmetric"},
        {"ising { weights { rows: 2 columns: 2 values: [0, 1, 2] } }",
         "do not make a matrix"},
        {"ising { weights { rows: 2 columns: 2 values: 1 row: 2 column: 0 } }",
         "outside the matrix"},
        {"ising { weights { rows: 1 columns: 1 values: nan } }",
         "must be a number"},
        {"ising { grid: [1, 2] beta: 1 thresholds { rows: 1 columns: 1 values: "
         "1 } }",
         "each of the 2 nodes"},
        {"random_cluster { graph { u: 0 v: 1 weight: -1 line: 3 } p: 0.5 q: 2 "
         "}",
         "graph, line 3: weight"},
        {"potts { graph { u: 0 v: 4000000000 numbering: '0' } colors: 3 beta: "
         "1 }",
         "out of range"},
        {"potts { graph { u: 0 } colors: 3 beta: 1 }",
         "one entry for each edge"},
        {"potts { graph { } colors: 3 beta: 1 }", "from 1 to"},
        {"random_cluster { grid: [2, 2] p: 0.5 q: 0.5 }", "q must be"},
        {"lattice_gas { graph { u: 0 v: 0 } fugacity: 1 }", "no loop"},
        {"spanning_tree { graph { u: [0, 1] v: [1, 2] weight: [1, 0] } }",
         "joins vertex 0 to vertex 2"},
        {"spanning_tree { graph { u: [0, 0] v: [1, 2] } directed: true }",
         "no spanning tree"},
        {"spanning_tree { graph { u: 0 v: 1 } directed: true method: "
         "'aldous-broder' }",
         "Eulerian"},
        {"autonormal { graph { vertices: 2 } }", "must be connected"},
        {"autogamma { graph { u: 0 v: 2 numbering: '0' } shapes: [1, 2] rates: "
         "1 }",
         "each of the 3 vertices"},
        {"markov { matrix { rows: 2 columns: 2 values: [1, 0, 0, 1] } }",
         "several closed classes"},
        {"markov { matrix { rows: 2 columns: 2 values: [0.9, 0.5, 0.1, 0.5] } "
         "}",
         "transpose"},
        {"strauss_hard { beta: 1 gamma: 0.5 radius: 1 hard_radius: 2 }",
         "hard_radius must be"},
        {"area_interaction { beta: 1 eta: 2 radius: 1 window: 5 }", "2-D"},
        {"area_interaction { beta: 1 eta: 2 radius: 1 method: 'stitch' }",
         "takes no area-interaction that clusters"},
        {"hardcore { radius: 0.8 points: 2 intensity { cells { rows: 2 "
         "columns: 2 values: [0, 0, 1, 0] } } }",
         "room for at most 1;"},
        {"ising { grid: [2, 2] beta: 1 responses: [0, 1, 0] }",
         "must be different"},
        {"ising { grid: [2, 2] beta: 1 delta: [1, 2] }",
         "one for each of the 4 vertices"},
        {"ising { graph { u: 0 v: 1 names: ['a', 'b'] } beta: 1 clamp { name: "
         "'c' value: 1 } }",
         "no vertex is named c; the names are a, b"},
        {"spanning_tree { grid: [2, 2] root_name: 'a' }", "they have no names"},
        {"potts { grid: [2, 2] beta: 1 }", "colors is required"},
        {"potts { grid: [2, 2] beta: -1 colors: 3 method: 'random-cluster' }",
         "needs couplings of at least 0"},
        {"potts { grid: [1, 2] beta: 1 colors: 3 fields { rows: 2 columns: 2 "
         "values: [1, 2, 3, 4] } }",
         "each of the 3 colours; got 2 rows of 2"},
        {"strauss { beta: 1 gamma: 2 radius: 1 }", "use geyer"},
        {"pair_piece { beta: 1 steps: [2, 1] factors: [0, 1] }",
         "steps must rise"},
        {"pair_piece { beta: 1 steps: [1, 2] factors: 0 }",
         "each of the 2 steps"},
        {"fiksel { beta: 1 radius: 1 hard_radius: 0 kappa: 1 a: 1 }",
         "a must be"},
        {"geyer { beta: 1 gamma: 50 radius: 1 saturation: 90 }",
         "attract too strongly"},
        {"multi_strauss { beta: 1 gammas { rows: 2 columns: 2 values: [1, 0.5, "
         "nan, 1] } radii { rows: 2 columns: 2 values: [1, 1, 1, 1] } }",
         "must be symmetric"},
        {"multi_strauss { beta: [1, 2, 3] gammas { rows: 2 columns: 2 values: "
         "[1, 1, 1, 1] } radii { rows: 2 columns: 2 values: [1, 1, 1, 1] } }",
         "each of the 2 type(s); got 3"},
        {"hybrid { beta: 1 }", "one part at least"},
        {"hybrid { beta: 1 hardcore { radius: 1 window: 4 } }",
         "window is for the hybrid as a whole"},
        {"hardcore { beta: 1 radius: 1 origin: 3 }", "each of the 2 sides"},
        {"hardcore { beta: 1 radius: 1 given { rows: 1 columns: 1 values: 1 } "
         "}",
         "must have the columns x, y"},
        {"widom_rowlinson { beta: 1 radius: 1 given { rows: 1 columns: 3 "
         "values: [0, 0, 2] line: 5 } }",
         "line 5: a mark must be a whole number from 0 to 1"},
        {"hardcore { beta: 1 radius: 1 method: 'birth-death' given { rows: 1 "
         "columns: 2 values: [1, 1] } }",
         "takes no given"},
        {"hardcore { radius: 5 points: 2 }", "room for at most 1;"},
        {"hardcore { radius: 1 points: 7 window: 5.5 }", "room for at most 6;"},
        {"diggle_gratton { delta: 1 rho: 2 kappa: 1 points: 140 window: [10, "
         "10] }",
         "cannot fit"},
        {"hardcore { beta: 0 radius: 0.1 points: 2 expand: 1 }",
         "at beta 0 there are no points"},
        {"dgs { beta: 1 rho: 1 periodic: true expand: 1 }",
         "expand goes with neither"},
        {"dgs { beta: 1 rho: 1 intensity { cells { rows: 1 columns: 2 values: "
         "[0, nan] } } }",
         "0 or missing"},
        {"dgs { beta: 1 rho: 1 polygon { parts { rings { x: [0, 1, 1, 0] y: "
         "[0, 1, 0, 1] line: [1, 2, 3, 4] } } } }",
         "line 3: it crosses itself"},
    }));

TEST(Catalog, RefusesAFieldThatItDoesNotKnow) {
  v1::Model model = ParseModel("hardcore { beta: 1 radius: 1 }");
  model.hardcore()
      .GetReflection()
      ->MutableUnknownFields(model.mutable_hardcore())
      ->AddVarint(99, 1);
  EXPECT_THAT(MessageOf(catalog::Check(model)),
              ::testing::HasSubstr("no field number 99"));
}

TEST(Catalog, HasARowForEveryModel) {
  for (const catalog::Field* kind : catalog::ModelKinds()) {
    v1::Model model;
    google::protobuf::Message& message =
        *model.GetReflection()->MutableMessage(&model, kind);
    // Any values will do that get past CheckParameters.
    for (int i = 0; i < kind->message_type()->field_count(); ++i) {
      const catalog::Field& field = *kind->message_type()->field(i);
      const v1::Parameter& parameter = catalog::ParameterOf(field);
      if (!parameter.required()) continue;
      const std::string item =
          std::string(field.name()) +
          (field.message_type() != nullptr
               ? " {}"
               : (parameter.has_max() && parameter.max() < 1 ? ": 0" : ": 1"));
      for (uint32_t n = 0; n < std::max(parameter.min_items(), 1U); ++n)
        ASSERT_TRUE(
            google::protobuf::TextFormat::MergeFromString(item, &message));
    }
    ASSERT_TRUE(catalog::CheckParameters(model).ok()) << kind->name();
    EXPECT_FALSE(absl::IsInternal(catalog::Check(model).status()))
        << kind->name();
  }
}

TEST(Failure, OnlyTheNamesOfFieldsAreReworded) {
  const auto shout = [](const std::string& name) { return "<" + name + ">"; };
  EXPECT_EQ(Reword("`hard_radius` of `b` or ` is `budget`, `", shout),
            "<hard_radius> of `b` or ` is <budget>, `");
  EXPECT_EQ(Reword("", shout), "");
}

TEST(Failure, KeepsItsReasonAndFieldInALongerMessage) {
  const v1::Failure failure = FailureOf(WithContext(
      "a ", Fail(v1::Failure::REASON_SOURCE_EXHAUSTED, "source", "b"), " c"));
  EXPECT_EQ(failure.reason(), v1::Failure::REASON_SOURCE_EXHAUSTED);
  EXPECT_EQ(failure.field(), "source");
  EXPECT_EQ(failure.text(), "a b c");
  EXPECT_EQ(FailureOf(absl::CancelledError("")).reason(),
            v1::Failure::REASON_CANCELLED);
  EXPECT_EQ(FailureOf(absl::UnknownError("")).reason(),
            v1::Failure::REASON_INTERNAL);
}

TEST(Catalog, EveryModelAndParameterIsDocumented) {
  for (const catalog::Field* kind : catalog::ModelKinds()) {
    const v1::Manual& manual = catalog::ManualOf(*kind);
    EXPECT_FALSE(manual.summary().empty() || manual.law().empty() ||
                 manual.example().empty())
        << kind->name();
    for (int i = 0; i < kind->message_type()->field_count(); ++i) {
      // A parameter's longer form, such as delta_table or periodic_axes, goes
      // by that parameter's help.
      std::string name(kind->message_type()->field(i)->name());
      if (name.ends_with("_table") || name.ends_with("_axes"))
        name.resize(name.rfind('_'));
      const catalog::Field* field = kind->message_type()->FindFieldByName(name);
      ASSERT_NE(field, nullptr) << kind->name() << " " << name;
      EXPECT_NE(catalog::ParameterOf(*field).help(), "")
          << kind->name() << " " << name;
    }
  }
}

}  // namespace
}  // namespace readonce::testing
