#include "client/cli/output/progress_bar.h"

#include <unistd.h>

#include <cstdio>
#include <string>

#include "absl/strings/str_cat.h"
#include "client/cli/readable_text.h"

namespace readonce::cli {
namespace {

constexpr int kWidth = 24;

std::string Bar(double share) {
  std::string bar;
  for (int i = 0; i < kWidth; ++i) bar += i < share * kWidth ? "█" : "░";
  return bar;
}

}  // namespace

ProgressBar::ProgressBar(std::optional<uint64_t> count, bool wanted)
    : count_(count), enabled_(wanted && isatty(STDERR_FILENO) != 0) {}

void ProgressBar::Show(v1::Progress::Phase phase, const v1::Stats& stats) {
  if (!enabled_) return;
  const auto now = entropy::Clock::now();
  if (phase == v1::Progress::PHASE_SAMPLING && !sampling_since_)
    sampling_since_ = now;
  if (now < next_draw_) return;
  next_draw_ = now + std::chrono::milliseconds(100);

  const auto done = static_cast<double>(stats.samples());
  const std::string elapsed = Duration(entropy::SecondsSince(start_));
  std::string line;
  if (!sampling_since_) {
    line =
        absl::StrCat(phase == v1::Progress::PHASE_PILOT ? "timing the chain"
                                                        : "testing the source",
                     ", ", elapsed);
    // A model that is plainly hopeless has been refused by now.
    if (phase == v1::Progress::PHASE_PILOT && entropy::SecondsSince(start_) > 3)
      line += ", as it may be near the edge of the budget";
  } else if (!count_) {
    line = absl::StrCat(stats.samples(), " samples, ", elapsed);
  } else {
    const auto count = static_cast<double>(*count_);
    const double spent = entropy::SecondsSince(*sampling_since_);
    line = absl::StrCat(
        Bar(done / count), " ", stats.samples(), "/", *count_, ", ",
        done > 0 ? "about " + Duration(spent * (count - done) / done) + " left"
                 : absl::StrCat(stats.steps(), " sweeps in ", elapsed));
  }
  std::fputs(absl::StrCat("\r", line, "\x1b[K").c_str(), stderr);
  drawn_ = true;
}

void ProgressBar::Clear() {
  if (std::exchange(drawn_, false)) std::fputs("\r\x1b[K", stderr);
}

}  // namespace readonce::cli
