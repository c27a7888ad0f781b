// Prints the forecasts of the sweep, stitching and the recycler beside what
// samples really cost. The comments on their constants say which columns should
// agree. A cell "a / b" is forecast / measured.
#include <cstdio>

#include "daemon/cftp/pilot.h"
#include "daemon/models/points/conflict.h"
#include "daemon/models/points/recycler/forecast.h"
#include "daemon/models/points/recycler/recycler.h"
#include "daemon/models/points/stitch/forecast.h"
#include "daemon/models/points/sweep/forecast.h"
#include "entropy/seeded_tap.h"

namespace readonce::models {
namespace {

constexpr double kWork = 3e7;  // A row gets about this much work at most.
constexpr const char* kRule = "|---|---|---|---|---|---|---|";
entropy::ThreadWaiter waiter;

// Sweeps and Bits are for a sample; the measured bits omit the output's. For
// one sweep, Work is the forecast, Charged the work counted, and ns the time.
void PrintSweep(const PointProcess& process, SweepChain::Memory memory) {
  const SweepForecast forecast(process);
  const SweepChain chain(process, memory);
  const auto pilot = cftp::Pilot(chain).Calibrate(400, kWork, waiter);
  if (!pilot.ok()) return;
  const double sweeps =
      pilot->StepsPerSample({cftp::BlockRule::kFixed, pilot->block_length});
  std::printf(" %.1f / %.1f | %.3g | %.3g | %.3g | %.3g / %.3g |",
              forecast.work / forecast.work_a_sweep, sweeps,
              forecast.work_a_sweep, pilot->work_per_step,
              1e9 * pilot->seconds_per_step, forecast.bits,
              sweeps * pilot->bits_per_step);
}

// All is for a sample. Formula is the forecast work, and Attempts prices the
// attempts really made at the forecast's cost for each. Charged is the work
// counted, which omits the output's, and ns the time.
void PrintStitching(const PointProcess& process) {
  const Pieces pieces(process);
  const StitchCost formula = ForecastStitching(pieces, {});
  std::printf(" %.3g |", formula.work);
  if (formula.work > kWork) return;
  entropy::BitStream bits(entropy::NewSeededTap("forecasts"), waiter);
  Stitcher stitcher(pieces, bits);
  stitcher.KeepTallies();
  double samples = 0;
  const auto start = entropy::Clock::now();
  for (; bits.work() < kWork; ++samples)
    for (uint32_t i = stitcher.Draw(); i-- > 0;) stitcher.PlaceOf(i);
  const double ns = 1e9 * entropy::SecondsSince(start);
  std::printf(" %.3g | %.3g | %.3g | %.3g / %.3g |",
              CostOfAttempts(pieces, stitcher.tallies()).work / samples,
              bits.work() / samples, ns / samples, formula.bits,
              bits.bits_used() / samples);
}

// As for stitching, but Charged includes the output's work.
void PrintRecycling(const PointProcess& process) {
  if (process.has_terms() || process.region->shape().dimensions != 2) return;
  const RecyclerForecast formula(process);
  std::printf(" %.3g | %s |", formula.work, formula.trusted ? "yes" : "no");
  if (formula.hopeless) return;
  const RecyclerLayout layout(process);
  entropy::BitStream bits(entropy::NewSeededTap("forecasts"), waiter);
  Recycler recycler(layout, bits);
  std::vector<double> places;
  double samples = 0;
  const auto start = entropy::Clock::now();
  for (; bits.work() < kWork; ++samples) {
    const uint32_t size = recycler.Draw();
    places.resize(2 * size_t{size});
    recycler.Reveal(size, places.data(), places.data() + size);
  }
  const double ns = 1e9 * entropy::SecondsSince(start);
  std::printf(" %.3g | %.3g | %.3g / %.3g |", bits.work() / samples,
              ns / samples, formula.bits, bits.bits_used() / samples);
}

// Starts a row for each process, of radius 1 in a cube of `volume`.
void ForEach(double volume, const std::vector<double>& crowdings, auto finish) {
  for (const std::string name : {"hard", "Strauss", "smooth", "trend", "Geyer"})
    for (const int dimensions : {1, 2, 3})
      for (const double crowding : crowdings) {
        if (dimensions != 2 && (name == "trend" || name == "Geyer")) continue;
        Region::Shape shape{dimensions, {}};
        std::fill_n(shape.box.high.begin(), dimensions,
                    std::pow(volume, 1.0 / dimensions));
        if (name == "trend")
          shape.raster = std::make_shared<Raster>(
              Raster{shape.box, 2, 3, {1, 0.8, 0.6, 0.9, 0.7, 0.5}});
        PointProcess process{std::make_shared<Region>(shape), 1};
        if (name == "Geyer")
          process.terms = {std::make_shared<Saturation>(0.7, 1, 2, shape)};
        else if (name == "smooth")
          process.pairs = {DiggleGatesStibbard(1)};
        else
          process.pairs = {StraussHard(name == "hard" ? 0 : 0.5, 1, 0)};
        process.beta = crowding / CrowdingOf(process);
        std::printf("\n| %s, %d-D | %g |", name.c_str(), dimensions, crowding);
        finish(process);
      }
}

void PrintAll() {
  using enum SweepChain::Memory;
  for (const auto memory : {kLiterals, kDefinitions}) {
    std::printf("| %s | Crowding | Sweeps | Work | Charged | ns | Bits |\n%s",
                memory == kLiterals ? "Literals" : "Definitions", kRule);
    ForEach(200, {1, 3, 4.5},
            [&](const auto& process) { PrintSweep(process, memory); });
    std::puts("\n");
  }
  std::puts("| Stitch | Crowding | Formula | Attempts | Charged | ns | Bits |");
  std::printf("%s", kRule);
  ForEach(16, {1, 3, 4.5}, PrintStitching);
  std::puts(
      "\n\n| Recycler | Crowding | Formula | Trusted | Charged | ns | Bits |");
  std::printf("%s", kRule);
  ForEach(900, {0.1, 0.4, 1, 1.4, 1.7, 2}, PrintRecycling);
  std::puts("");
}

}  // namespace
}  // namespace readonce::models

int main() { readonce::models::PrintAll(); }
