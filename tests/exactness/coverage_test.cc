// The tests must draw every model, by each of its methods, under every kind of
// block. They run in many processes, so each leaves a file of what it drew, and
// the process that finds every test's file makes the check. A new build of this
// program deletes the files.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <optional>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "tests/support/draw.h"

namespace readonce::testing {
namespace {

std::filesystem::path RecordOf(const ::testing::TestInfo& test) {
  return std::filesystem::path(READONCE_DRAWN) /
         absl::StrReplaceAll(
             absl::StrCat(test.test_suite_name(), ".", test.name()),
             {{"/", "."}});
}

// Nothing while some test has yet to run.
std::optional<Coverage> DrawnByAll(const ::testing::UnitTest& tests) {
  Coverage drawn;
  for (int i = 0; i < tests.total_test_suite_count(); ++i) {
    const ::testing::TestSuite& suite = *tests.GetTestSuite(i);
    for (int j = 0; j < suite.total_test_count(); ++j) {
      std::ifstream record(RecordOf(*suite.GetTestInfo(j)));
      if (!record) return std::nullopt;
      std::string model;
      std::string method;
      for (int blocks = 0; record >> model >> method >> blocks;)
        drawn.emplace(model, method, static_cast<Blocks>(blocks));
    }
  }
  return drawn;
}

class RecordsWhatIsDrawn final : public ::testing::EmptyTestEventListener {
  void OnTestEnd(const ::testing::TestInfo& test) override {
    std::filesystem::create_directories(READONCE_DRAWN);
    // Another process must not find half a record.
    const std::string unfinished = RecordOf(test).string() + ".new";
    {
      std::ofstream record(unfinished);
      for (const auto& [model, method, blocks] : Drawn())
        record << model << " " << method << " " << static_cast<int>(blocks)
               << "\n";
    }
    std::filesystem::rename(unfinished, RecordOf(test));
  }
};

class EveryMethodIsCovered final : public ::testing::Environment {
  void SetUp() override {
    ::testing::UnitTest::GetInstance()->listeners().Append(
        new RecordsWhatIsDrawn);
  }

  void TearDown() override {
    const auto drawn = DrawnByAll(*::testing::UnitTest::GetInstance());
    if (!drawn) return;
    for (const catalog::Field* kind : catalog::ModelKinds()) {
      const catalog::Field* const methods =
          kind->message_type()->FindFieldByName("method");
      ASSERT_NE(methods, nullptr) << kind->name() << " names no method";
      for (const std::string& method : catalog::ChoicesOf(*methods)) {
        for (const Blocks blocks : kAllBlocks) {
          EXPECT_TRUE(
              drawn->contains({std::string(kind->name()), method, blocks}))
              << "No test of the whole suite draws " << kind->name() << " by "
              << method << " with blocks of kind " << static_cast<int>(blocks);
        }
      }
    }
  }
};

const auto* const kRegistered =
    ::testing::AddGlobalTestEnvironment(new EveryMethodIsCovered);

}  // namespace
}  // namespace readonce::testing
