#include "tests/support/draw.h"

#include <stdexcept>

#include "absl/strings/str_cat.h"
#include "daemon/catalog/catalog.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "daemon/catalog/lane.h"
#include "google/protobuf/text_format.h"
#include "tests/support/entropy_doubles.h"
#include "tests/support/known_laws.h"

namespace readonce::testing {
namespace {

// Fewer samples are drawn only to see that a model runs.
constexpr size_t kTellingCount = 1000;

template <typename T>
T ValueOrThrow(absl::StatusOr<T> result) {
  if (!result.ok()) throw std::runtime_error(result.status().ToString());
  return *std::move(result);
}

// The shortest length at which a sample is at most five times as dear as it
// need be.
uint64_t ShortLength(catalog::Planner& planner, catalog::PlanOptions options) {
  const catalog::Plan best = ValueOrThrow(planner.Prepare(options, Patient()));
  if (best.rule.length == 0) return 0;
  for (options.block_length = 1;;
       options.block_length += 1 + options.block_length / 8) {
    if (ValueOrThrow(planner.Prepare(options, Patient())).steps_per_sample <=
        5 * best.steps_per_sample) {
      return options.block_length;
    }
  }
}

}  // namespace

v1::Model ParseModel(const std::string& text) {
  v1::Model model;
  if (!google::protobuf::TextFormat::ParseFromString(text, &model))
    throw std::runtime_error("cannot parse " + text);
  return model;
}

Coverage& Drawn() {
  static Coverage drawn;
  return drawn;
}

uint64_t ForEachSample(const Drawing& drawing,
                       const std::function<void(const v1::Sample&)>& visit) {
  const v1::Model model = ParseModel(drawing.model);
  const auto planner = ValueOrThrow(catalog::Check(model)).build();
  catalog::PlanOptions options;
  options.samples = drawing.count;
  options.scarce_bits = drawing.scarce_bits;
  options.wants_blocks = drawing.blocks != Blocks::kPilot;
  if (drawing.blocks == Blocks::kShort)
    options.block_length = ShortLength(*planner, options);
  if (drawing.blocks == Blocks::kInterleaved)
    options.composite = v1::COMPOSITE_INTERLEAVED;
  if (drawing.blocks == Blocks::kCounted)
    options.composite = v1::COMPOSITE_COUNTED;
  const catalog::Plan plan = ValueOrThrow(planner->Prepare(options, Patient()));
  if (const absl::Status loaded = plan.method->Load(Patient()); !loaded.ok())
    throw std::runtime_error(loaded.ToString());

  for (const Blocks blocks : kAllBlocks) {
    if (drawing.count >= kTellingCount &&
        (blocks == drawing.blocks || !plan.method->has_blocks()))
      Drawn().emplace(catalog::KindOf(model)->name(), plan.method->info().name,
                      blocks);
  }

  entropy::BitStream bits =
      TestBits(absl::StrCat(drawing.model, static_cast<int>(drawing.blocks)));
  catalog::Lane lane(plan, bits);
  v1::Sample sample;
  for (size_t i = 0; i < drawing.count; ++i) {
    lane.Draw(sample);
    visit(sample);
  }
  return bits.bits_used();
}

void ExpectExact(const std::string& model, size_t count,
                 const std::function<Outcome(const v1::Sample&)>& outcome,
                 const Law& law) {
  for (const Blocks blocks : kAllBlocks) {
    EXPECT_TRUE(IsExact(Draw({model, count, blocks}, outcome), law))
        << model << ", blocks of kind " << static_cast<int>(blocks);
  }
}

void ExpectEnumerated(
    const std::string& model, int size, int base, int lowest,
    const std::function<double(const std::vector<int>&)>& weight) {
  ExpectExact(
      model, 30'000,
      [=](const v1::Sample& sample) {
        return AsDigits(sample.values(), base, lowest);
      },
      ByEnumeration(size, base, lowest, weight));
}

}  // namespace readonce::testing
