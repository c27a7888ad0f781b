// The kernels, on a pseudorandom source. An item is one of what the case names.
#include <benchmark/benchmark.h>

#include <array>

#include "entropy/health/monitor.h"
#include "entropy/seeded_tap.h"
#include "tests/bench/lane.h"

namespace readonce::bench {
namespace {

void Sweeps(benchmark::State& state, const char* model, double items_per_sweep,
            bool scarce_bits = false) {
  catalog::PlanOptions options{1000};
  options.scarce_bits = scarce_bits;
  Lane lane(model, options);
  while (state.KeepRunning()) lane.Draw();
  const double items =
      items_per_sweep * static_cast<double>(lane.counts().steps);
  state.counters["per_item"] = {
      items, benchmark::Counter::kIsRate | benchmark::Counter::kInvert};
  state.counters["bits_per_item"] =
      static_cast<double>(lane.bits_used()) / items;
}

BENCHMARK_CAPTURE(Sweeps, strauss_proposal,
                  "strauss { beta: 2 gamma: 0.5 radius: 1 window: [20, 20] }",
                  800);
BENCHMARK_CAPTURE(Sweeps, hardcore_proposal,
                  "hardcore { beta: 1 radius: 1 window: [20, 20] }", 400);
BENCHMARK_CAPTURE(Sweeps, dgs_proposal,
                  "dgs { beta: 1 rho: 1 window: [20, 20] method: 'sweep' }",
                  400);
BENCHMARK_CAPTURE(Sweeps, ising_site,
                  "ising { grid: [64, 64] periodic: true beta: 0.3 }", 4096);
BENCHMARK_CAPTURE(
    Sweeps, thrifty_ising_site,
    "ising { grid: [32, 32] periodic: true beta: 0.3 method: 'heat-bath' }",
    1024, true);
BENCHMARK_CAPTURE(
    Sweeps, critical_bond,
    "random_cluster { grid: [64, 64] periodic: true p: 0.5858 q: 2 }", 8192);
BENCHMARK_CAPTURE(Sweeps, lozenge_site, "lozenge { sides: [40, 40, 40] }",
                  1600);
BENCHMARK_CAPTURE(Sweeps, tree_vertex, "spanning_tree { grid: [100, 100] }",
                  10000);

void HealthTests(benchmark::State& state) {
  entropy::ThreadWaiter waiter;
  const auto tap = entropy::NewSeededTap("health");
  entropy::HealthMonitor monitor({}, entropy::RepeatFinder::Depth::kQuick);
  std::array<uint64_t, 4096> words{};
  while (state.KeepRunning()) {
    state.PauseTiming();
    tap->Read(words, waiter).IgnoreError();
    state.ResumeTiming();
    for (size_t i = 0; i < words.size(); i += entropy::kBlockBytes / 8) {
      if (!monitor
               .Test({reinterpret_cast<const uint8_t*>(&words[i]),
                      entropy::kBlockBytes})
               .ok())
        state.SkipWithError("alarm");
    }
  }
  state.counters["per_word"] = {words.size(),
                                benchmark::Counter::kIsIterationInvariantRate |
                                    benchmark::Counter::kInvert};
}
BENCHMARK(HealthTests);

void RawRdrand(benchmark::State& state) {
  const entropy::Instruction rdrand = entropy::Rdrand();
  if (!rdrand.present) return state.SkipWithError("no RDRAND");
  std::array<uint8_t, 4096> bytes{};
  while (state.KeepRunning()) rdrand.execute(bytes);
  state.counters["per_word"] = {512,
                                benchmark::Counter::kIsIterationInvariantRate |
                                    benchmark::Counter::kInvert};
}
BENCHMARK(RawRdrand);

}  // namespace
}  // namespace readonce::bench

BENCHMARK_MAIN();
