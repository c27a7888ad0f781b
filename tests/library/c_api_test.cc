// Tests the C API: building requests, reading samples, errors and cancellation.
#include <gmock/gmock.h>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "daemon/library/readonce.h"
#include "daemon/versions/protobuf.h"
#include "tests/library/helpers.h"

namespace readonce::testing {
namespace {

using ::testing::HasSubstr;

class CApi : public ::testing::Test {
 protected:
  ~CApi() override {
    readonce_stream_close(stream_);
    readonce_close(sampler_);
    readonce_error_free(error_);
  }

  void Open(const std::string& config) {
    readonce_close(sampler_);
    sampler_ =
        readonce_open(config.data(), config.size(), READONCE_TEXT, Fresh());
  }
  void SetUp() override { Open("source { source: 'seed:1' }"); }

  void Sample(const std::string& request,
              readonce_encoding encoding = READONCE_TEXT) {
    readonce_stream_close(stream_);
    stream_ = readonce_sample(sampler_, request.data(), request.size(),
                              encoding, Fresh());
  }

  readonce_error** Fresh() {
    readonce_error_free(error_);
    return &error_;
  }

  static std::string Own(char* message) {
    std::string text = message != nullptr ? message : "(null)";
    readonce_free(message);
    return text;
  }

  readonce_sampler* sampler_ = nullptr;
  readonce_stream* stream_ = nullptr;
  readonce_error* error_ = nullptr;
};

TEST_F(CApi, ARequestIsBuiltFieldByField) {
  readonce_fields* const request =
      readonce_request_new("multi-strauss", Fresh());
  const auto set = [&](readonce_fields* fields, const char* name,
                       std::vector<double> numbers) {
    return readonce_set_numbers(fields, name, numbers.data(), numbers.size(),
                                Fresh());
  };
  const auto say = [&](readonce_fields* fields, const char* name,
                       std::vector<const char*> texts) {
    return readonce_set_texts(fields, name, texts.data(), texts.size(),
                              Fresh());
  };
  EXPECT_STREQ(readonce_field_type(request, "hard-radii", Fresh()), "Matrix");
  for (const char* name : {"gammas", "radii"}) {
    readonce_fields* const matrix = readonce_add_part(request, name, Fresh());
    set(matrix, "rows", {2});
    set(matrix, "columns", {2});
    set(matrix, "values", {0.1, 0.2, 0.2, 0.1});
    say(matrix, "names", {"on", "off"});
  }
  set(request, "beta", {5, 6});
  say(request, "window", {"2x3"});
  say(request, "seed", {"18446744073709551615"});
  EXPECT_EQ(say(request, "min_class", {"pseudorandom"}), request);

  EXPECT_EQ(set(request, "points", {1.5}), nullptr);
  EXPECT_STREQ(readonce_error_field(error_), "points");
  EXPECT_EQ(set(request, "betta", {1}), nullptr);
  EXPECT_THAT(readonce_error_message(error_), HasSubstr("did you mean beta"));
  EXPECT_EQ(readonce_add_part(request, "beta", Fresh()), nullptr);

  Sample(
      Own(readonce_request_encode(request, READONCE_TEXT, nullptr, Fresh())));
  readonce_request_free(request);
  EXPECT_STREQ(readonce_stream_text(stream_, READONCE_SOURCE, 0, Fresh()),
               "seed:18446744073709551615");
  EXPECT_STREQ(readonce_stream_text(stream_, READONCE_VALUE_NAMES, 1, Fresh()),
               "off");
  EXPECT_EQ(readonce_stream_text(stream_, READONCE_VALUE_NAMES, 2, Fresh()),
            nullptr);
  EXPECT_EQ(error_, nullptr);
  EXPECT_EQ(readonce_stream_layout(stream_, Fresh())->high[1], 3);
}

TEST_F(CApi, FlatArraysHoldTheFacadesSamplesInEveryLayout) {
  for (const char* model :
       {"widom_rowlinson { beta: 0.1 radius: 1 window: [2, 2, 3] }",
        "potts { grid: [2, 3] colors: 5 beta: 0.1 }",
        "autonormal { grid: [1, 3] }"}) {
    const std::string request = absl::StrCat("count: 25 model { ", model, " }");
    SetUp();
    Sample(request);
    const readonce_layout layout = *readonce_stream_layout(stream_, Fresh());
    std::vector<std::string> samples;
    while (const readonce_batch* batch = readonce_next(stream_, 10, Fresh())) {
      EXPECT_EQ(batch->count, samples.size() < 20 ? 10 : 5);
      for (size_t i = 0; i < batch->count; ++i) {
        v1::Sample sample;
        const auto copy = [&](bool used, const auto* all, auto* list) {
          if (used)
            list->Add(all + batch->offsets[i], all + batch->offsets[i + 1]);
        };
        copy(layout.dimensions > 0, batch->x, sample.mutable_x());
        copy(layout.dimensions > 1, batch->y, sample.mutable_y());
        copy(layout.dimensions > 2, batch->z, sample.mutable_z());
        copy(layout.marked != 0, batch->mark, sample.mutable_mark());
        copy(layout.rank == 2 && layout.shape[1] == 3 && layout.real == 0,
             batch->values, sample.mutable_values());
        copy(layout.real != 0, batch->reals, sample.mutable_reals());
        samples.push_back(sample.SerializeAsString());
      }
    }
    EXPECT_EQ(error_, nullptr);
    EXPECT_EQ(samples, TakeAll(Ask(OpenSampler(), request)));
  }
}

TEST_F(CApi, TakesAndGivesEachEncoding) {
  const std::string binary =
      FromText<v1::SubscribeRequest>(kSmallModel).SerializeAsString();
  Sample(binary, READONCE_BINARY);
  EXPECT_THAT(
      Own(readonce_stream_header(stream_, READONCE_JSON, nullptr, Fresh())),
      HasSubstr(absl::StrCat("\"version\":\"", readonce_version(), "\"")));
  Sample(R"({"model": {"permutation": {"size": 3}}})", READONCE_JSON);
  readonce_close(std::exchange(sampler_, nullptr));  // The stream lives on.
  EXPECT_EQ(readonce_next(stream_, 9, Fresh())->offsets[1], 3);
  EXPECT_THAT(
      Own(readonce_stream_stats(stream_, READONCE_TEXT, nullptr, Fresh())),
      HasSubstr("samples: 1\n"));

  SetUp();
  size_t size = 0;
  char* const bytes = readonce_estimate(sampler_, binary.data(), binary.size(),
                                        READONCE_BINARY, &size, Fresh());
  v1::EstimateResponse estimate;
  EXPECT_TRUE(estimate.ParseFromArray(bytes, static_cast<int>(size)));
  readonce_free(bytes);
  EXPECT_GT(estimate.bits_per_sample(), 0);
  EXPECT_THAT(Own(readonce_models(sampler_, READONCE_TEXT, nullptr, nullptr)),
              HasSubstr("dead-leaves"));
  EXPECT_THAT(Own(readonce_status(sampler_, READONCE_JSON, nullptr, nullptr)),
              HasSubstr("seed:1"));
}

TEST_F(CApi, AnErrorIsTypedAndCanBeRespelt) {
  Sample(
      "model { strauss_hard { beta: 1 gamma: 1 radius: 1 hard_radius: 2 } }");
  EXPECT_EQ(readonce_next(stream_, 1, Fresh()), nullptr);
  EXPECT_EQ(readonce_error_reason(error_), READONCE_INVALID_FIELD);
  EXPECT_STREQ(readonce_error_field(error_), "hard_radius");
  EXPECT_STREQ(readonce_error_message(error_),
               "hard_radius must be from 0 to radius, 1; got 2");
  EXPECT_THAT(readonce_error_text(error_), HasSubstr("`hard_radius`"));
  EXPECT_EQ(readonce_stream_layout(stream_, nullptr), nullptr);
}

TEST_F(CApi, SamplesMadeBeforeAFailureComeFirst) {
  const TempFolder folder;
  Open("source { replay: true source: 'file:" +
       folder.Write("capture", RandomBytes(2000)) + "' }");
  Sample(absl::StrCat(kSmallModel, "count: 100000"));
  EXPECT_GT(readonce_next(stream_, 100'000, Fresh())->count, 10);
  EXPECT_EQ(error_, nullptr);
  EXPECT_EQ(readonce_next(stream_, 1, Fresh()), nullptr);
  EXPECT_EQ(readonce_error_reason(error_), READONCE_SOURCE_EXHAUSTED);
}

TEST_F(CApi, CanBeInterruptedAndCancelled) {
  int questions = 0;
  readonce_set_interrupt(
      sampler_, [](void* count) { return ++*static_cast<int*>(count) / 2; },
      &questions);
  Sample(absl::StrCat(kHopeless, "budget: 1e14"));
  EXPECT_EQ(readonce_next(stream_, 1, Fresh()), nullptr);
  EXPECT_EQ(readonce_error_reason(error_), READONCE_CANCELLED);
  EXPECT_EQ(questions, 2);

  Sample(kSmallModel);
  readonce_cancel(stream_);
  EXPECT_EQ(readonce_next(stream_, 1, Fresh()), nullptr);
  EXPECT_EQ(readonce_error_reason(error_), READONCE_CANCELLED);
}

TEST_F(CApi, NonsenseGivesAnErrorAndPrintsNothing) {
  ::testing::internal::CaptureStderr();
  ::testing::internal::CaptureStdout();
  const auto expect_refused = [&](const void* result) {
    EXPECT_EQ(result, nullptr);
    EXPECT_TRUE(error_ != nullptr &&
                readonce_error_reason(error_) == READONCE_INVALID_FIELD);
  };
  for (const auto& [request, encoding] :
       std::vector<std::pair<std::string, int>>{
           {"\x12\x01\xff", READONCE_BINARY},  // A name that is not UTF-8.
           {"\xff\xff", READONCE_BINARY},
           {"model { nonsense", READONCE_TEXT},
           {"{\"count\": ", READONCE_JSON},
           {"count: 1", 3}}) {
    Sample(request, static_cast<readonce_encoding>(encoding));
    expect_refused(stream_);
  }
  expect_refused(readonce_next(nullptr, 1, Fresh()));
  expect_refused(readonce_sample(nullptr, "", 0, READONCE_TEXT, Fresh()));
  expect_refused(readonce_open(nullptr, 5, READONCE_TEXT, Fresh()));
  Sample(R"(model { potts { colors: 2 beta: 0 graph { names: "\xff" } } })");
  expect_refused(readonce_next(stream_, 0, Fresh()));
  Own(readonce_stream_header(stream_, READONCE_BINARY, nullptr, Fresh()));
  Open("limits { threads: 99999 }");
  expect_refused(sampler_);
  EXPECT_EQ(::testing::internal::GetCapturedStdout(), "");
  for (const absl::string_view line : absl::StrSplit(
           ::testing::internal::GetCapturedStderr(), '\n', absl::SkipEmpty())) {
    EXPECT_FALSE(versions::kProtobufCanBeQuiet) << line;
    EXPECT_THAT(std::string(line),
                ::testing::ContainsRegex("invalid UTF-8|absl::InitializeLog"));
  }
}

}  // namespace

}  // namespace readonce::testing
