// The writers that draw samples, as a PNG, SVG or PDF file or in the terminal.
// The drawing itself is in client/cli/pictures.
#ifndef READONCE_CLIENT_CLI_OUTPUT_PICTURE_WRITERS_H_
#define READONCE_CLIENT_CLI_OUTPUT_PICTURE_WRITERS_H_

#include <sys/ioctl.h>

#include <vector>

#include "client/cli/output/writer.h"
#include "client/cli/pictures/figure.h"
#include "client/cli/pictures/render.h"
#include "client/cli/pictures/terminal.h"

namespace readonce::cli {

// One figure, with a panel for each sample.
template <std::string (*kRender)(const Scene&)>
class FigureWriter final : public Writer {
 public:
  using Writer::Writer;

  absl::Status Finish() override {
    if (!samples_.empty()) pending() = kRender(DrawFigure(subject(), samples_));
    return Flush();
  }

 private:
  void Append(const v1::Sample& sample, std::string& /*records*/) override {
    samples_.push_back(sample);
  }

  std::vector<v1::Sample> samples_;
};

class TerminalWriter final : public Writer {
 public:
  using Writer::Writer;

 private:
  void Append(const v1::Sample& sample, std::string& records) override {
    winsize size{};
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_row == 0)
      size = {24, 80, 0, 0};
    records += DrawInTerminal(subject(), sample, size.ws_col, size.ws_row);
  }
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_OUTPUT_PICTURE_WRITERS_H_
