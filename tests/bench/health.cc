// The health tests' power, and their false alarms.
#include <algorithm>
#include <cstdio>

#include "absl/strings/str_cat.h"
#include "entropy/drivers/kernel.h"
#include "tests/support/planted_defects.h"

namespace readonce::testing {
namespace {

void PrintPower() {
  constexpr int kRuns = 21;
  constexpr size_t kMostBytes = 16 << 20;
  std::puts("| Defect | Caught within |\n|---|---|");
  for (const Defect& defect : PlantedDefects()) {
    std::vector<size_t> needed(kRuns);
    for (int run = 0; run < kRuns; ++run)
      needed[run] =
          BytesToCatch(defect, absl::StrCat("power ", run), kMostBytes)
              .value_or(kMostBytes);
    std::sort(needed.begin(), needed.end());
    std::printf("| %s | %g KiB |\n", defect.name.c_str(),
                static_cast<double>(needed[kRuns / 2]) / 1024);
  }
}

// Sizes are spread evenly in their logarithm, from 64 bytes to 1 MiB.
int CountFalseAlarms() {
  constexpr int kCaptures = 10'000;
  entropy::ThreadWaiter waiter;
  entropy::KernelReader kernel;
  int alarms = 0;
  double total = 0;
  for (int i = 0; i < kCaptures; ++i) {
    std::vector<uint8_t> bytes(
        static_cast<size_t>(std::exp2(6 + 14.0 * i / kCaptures)));
    total += static_cast<double>(ReadFully(kernel, bytes, waiter).value());
    entropy::HealthMonitor monitor({}, entropy::RepeatFinder::Depth::kThorough);
    for (size_t at = 0; at < bytes.size(); at += entropy::kBlockBytes)
      monitor
          .Test(std::span(bytes).subspan(
              at, std::min(entropy::kBlockBytes, bytes.size() - at)))
          .IgnoreError();
    if (!monitor.Finish().ok()) ++alarms;
  }
  std::printf("\n%d good captures, %.1f GB in all: %d alarms\n", kCaptures,
              total / 1e9, alarms);
  return alarms;
}

}  // namespace
}  // namespace readonce::testing

int main() {
  readonce::testing::PrintPower();
  std::fflush(stdout);
  return readonce::testing::CountFalseAlarms() == 0 ? 0 : 1;
}
