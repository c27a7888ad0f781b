// A one-line progress display on standard error. It appears only if that is a
// terminal, and once work has gone on for half a second.
#ifndef READONCE_CLIENT_CLI_OUTPUT_PROGRESS_BAR_H_
#define READONCE_CLIENT_CLI_OUTPUT_PROGRESS_BAR_H_

#include <cstdint>
#include <optional>

#include "entropy/waiter.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::cli {

class ProgressBar {
 public:
  // With no count, the stream is endless.
  ProgressBar(std::optional<uint64_t> count, bool wanted);
  ~ProgressBar() { Clear(); }

  void Show(v1::Progress::Phase phase, const v1::Stats& stats);
  // Call before writing anything else to the terminal.
  void Clear();

 private:
  const std::optional<uint64_t> count_;
  const bool enabled_;
  const entropy::Clock::time_point start_ = entropy::Clock::now();
  entropy::Clock::time_point next_draw_ =
      start_ + std::chrono::milliseconds(500);
  std::optional<entropy::Clock::time_point> sampling_since_;
  bool drawn_ = false;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_OUTPUT_PROGRESS_BAR_H_
