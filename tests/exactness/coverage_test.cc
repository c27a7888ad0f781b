// Once all the tests have run: they must have drawn every model, by each of its
// methods, under every kind of block.
#include <gtest/gtest.h>

#include "daemon/catalog/parameters.h"
#include "tests/support/draw.h"

namespace readonce::testing {
namespace {

class EveryMethodIsCovered final : public ::testing::Environment {
  void TearDown() override {
    const ::testing::UnitTest& tests = *::testing::UnitTest::GetInstance();
    if (tests.test_to_run_count() < tests.total_test_count()) return;
    for (const catalog::Field* kind : catalog::ModelKinds()) {
      const catalog::Field* const methods =
          kind->message_type()->FindFieldByName("method");
      ASSERT_NE(methods, nullptr) << kind->name() << " names no method";
      for (const std::string& method :
           catalog::ParameterOf(*methods).choices()) {
        for (const Blocks blocks : kAllBlocks) {
          EXPECT_TRUE(
              Drawn().contains({std::string(kind->name()), method, blocks}))
              << "No test draws " << kind->name() << " by " << method
              << " with blocks of kind " << static_cast<int>(blocks);
        }
      }
    }
  }
};

const auto* const kRegistered =
    ::testing::AddGlobalTestEnvironment(new EveryMethodIsCovered);

}  // namespace
}  // namespace readonce::testing
