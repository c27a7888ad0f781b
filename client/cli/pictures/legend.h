// Draws the legend that says what a picture's colours mean.
#ifndef READONCE_CLIENT_CLI_PICTURES_LEGEND_H_
#define READONCE_CLIENT_CLI_PICTURES_LEGEND_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "client/cli/pictures/interval.h"
#include "client/cli/pictures/scene.h"

namespace readonce::cli {

// More colours than this cannot be matched with a key by eye.
inline constexpr size_t kMostSwatches = 12;

// A legend is either a key of swatches, or a colour bar.
struct Legend {
  struct Swatch {
    uint32_t rgb;
    std::string text;
  };

  std::string title;
  std::vector<Swatch> swatches = {};
  // Colours at even steps through `span`.
  std::vector<uint32_t> bar = {};
  Interval span = {};
};

Legend ColourBar(const std::string& title, Interval span,
                 const std::function<uint32_t(double)>& colour_of);

Scene DrawLegend(const Legend& legend);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_LEGEND_H_
