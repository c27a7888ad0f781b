// Measures the claims of the paper's performance section, and prints the tables
// of docs/paper.md. All of it is counted, not timed.
#include <malloc.h>

#include <cstdio>

#include "daemon/cftp/composite_map.h"
#include "daemon/models/points/births_and_deaths.h"
#include "daemon/models/spins/network_ising.h"
#include "entropy/seeded_tap.h"
#include "tests/bench/baselines.h"
#include "tests/bench/lane.h"

namespace readonce::bench {
namespace {

constexpr int kSamples = 3000;

double Mean(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) /
         static_cast<double>(values.size());
}

size_t HeapBytes() {
  const struct mallinfo2 info = mallinfo2();
  return info.uordblks + info.hblkhd;
}

struct Row {
  const char* name;
  std::vector<double> costs;  // In coalescence times.
  double coalescent_share = 0;
  size_t bytes = 0;

  void Print() const {
    const double mean = Mean(costs);
    std::printf("| %s | %.2f | ", name, mean);
    if (coalescent_share > 0) std::printf("%.2f", coalescent_share);
    std::printf(" |");
    for (const double times : {2, 4, 6}) {
      const auto longer = std::ranges::count_if(
          costs, [&](double cost) { return cost > times * mean; });
      std::printf(" %.4f |", static_cast<double>(longer) /
                                 static_cast<double>(costs.size()));
    }
    std::printf(" %zu |\n", bytes / 1000);
  }
};

void PrintHead(const char* title) {
  std::printf(
      "\n| %s | Maps a sample | Coalescent | Over 2 × mean | Over 4 × | Over 6 "
      "× | kB |\n"
      "|---|---|---|---|---|---|---|\n",
      title);
}

Row ReadOnce(const char* name, const std::string& model,
             v1::Composite composite, double time, int samples) {
  catalog::PlanOptions options{static_cast<uint64_t>(samples)};
  options.composite = composite;
  options.scarce_bits = true;  // For grids, the kernel that goes site by site.
  Row row{name, std::vector<double>(samples)};
  Lane lane(model, options);
  const size_t before = HeapBytes();
  lane.Draw();
  for (double& cost : row.costs) {
    const uint64_t steps = lane.counts().steps;
    lane.Draw();
    cost = static_cast<double>(lane.counts().steps - steps) / time;
  }
  row.bytes = HeapBytes() - before;
  row.coalescent_share = static_cast<double>(lane.counts().coalescent_blocks) /
                         static_cast<double>(lane.counts().blocks);
  return row;
}

void PrintReadOnce(const std::string& model, double time, int samples) {
  ReadOnce("`interleaved`", model, v1::COMPOSITE_INTERLEAVED, time, samples)
      .Print();
  ReadOnce("`counted`", model, v1::COMPOSITE_COUNTED, time, samples).Print();
  ReadOnce("`pilot`", model, v1::COMPOSITE_PILOT, time, samples).Print();
}

void MeasureIsing(entropy::BitStream& bits, Generator& generator) {
  Graph graph = GridGraph({32, 32, {true, true}});
  for (Edge& edge : graph.edges) edge.weight = 0.3;
  const models::NetworkIsing model(graph, std::vector<double>(graph.vertices));
  std::vector<double> times(kSamples);
  cftp::Meter meter;
  for (double& time : times) {
    models::NetworkIsing::Bounds bounds;
    time =
        static_cast<double>(cftp::StepsToCoalesce(model, bounds, bits, meter));
  }
  PrintHead("Ising, 32 × 32 torus, β 0.3");
  Row backoff{"Binary backoff", std::vector<double>(kSamples)};
  BackoffIsing baseline(graph, 0.3);
  const size_t before = HeapBytes();
  for (double& cost : backoff.costs)
    cost = static_cast<double>(baseline.Draw(generator)) / Mean(times);
  backoff.bytes = HeapBytes() - before;
  backoff.Print();
  PrintReadOnce(
      "ising { grid: [32, 32] periodic: true beta: 0.3 method: 'heat-bath' }",
      Mean(times), kSamples);
}

void MeasureStrauss(entropy::BitStream& bits, Generator& generator) {
  constexpr int kFewer = 500;
  const models::BirthsAndDeaths model(
      std::make_shared<models::Region>(
          models::Region::Shape{2, {{}, {10, 10, 0}}}),
      1, models::StraussHard(0.5, 1, 0), 0);
  // From the dominating process, as the baseline starts. Read-once pays besides
  // for the wait until the unknown points have died.
  std::vector<double> times(kFewer);
  for (double& time : times) {
    models::BirthsAndDeaths::Path path;
    model.DrawReference(path, bits);
    models::BirthsAndDeaths::BeginBlock(path);
    for (; !models::BirthsAndDeaths::Coalesced(path); ++time)
      model.Advance(path, bits);
  }
  PrintHead("Strauss, β 1, γ 0.5, radius 1, 10 × 10, `birth-death`");
  Row dominated{"Dominated backoff", std::vector<double>(kFewer)};
  DominatedStrauss baseline(1, 0.5, 1, 10);
  const size_t before = HeapBytes();
  for (double& cost : dominated.costs) {
    baseline.Draw(generator);
    cost = baseline.time_run() / Mean(times);
  }
  dominated.bytes = HeapBytes() - before;
  dominated.Print();
  PrintReadOnce(
      "strauss { beta: 1 gamma: 0.5 radius: 1 window: [10, 10] method: "
      "'birth-death' }",
      Mean(times), kFewer);
}

}  // namespace
}  // namespace readonce::bench

int main() {
  readonce::entropy::ThreadWaiter waiter;
  readonce::entropy::BitStream bits(readonce::entropy::NewSeededTap("paper"),
                                    waiter);
  readonce::bench::Generator generator(bits.Bits(64));
  readonce::bench::MeasureIsing(bits, generator);
  readonce::bench::MeasureStrauss(bits, generator);
}
