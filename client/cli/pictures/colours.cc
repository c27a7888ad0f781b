#include "client/cli/pictures/colours.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace readonce::cli {

uint32_t Blend(uint32_t from, uint32_t to, double share) {
  uint32_t blend = 0;
  for (const int shift : {0, 8, 16}) {
    blend |=
        static_cast<uint32_t>(std::lerp(from >> shift & 255, to >> shift & 255,
                                        std::clamp(share, 0.0, 1.0)))
        << shift;
  }
  return blend;
}

uint32_t Blend(std::span<const uint32_t> stops, double share) {
  const double place = std::clamp(share, 0.0, 1.0) * (stops.size() - 1);
  const size_t stop = std::min(static_cast<size_t>(place), stops.size() - 2);
  return Blend(stops[stop], stops[stop + 1], place - stop);
}

uint32_t DistinctColour(uint32_t number) {
  // The hues follow Okabe and Ito's set, which colour-blind readers can tell
  // apart.
  constexpr std::array<uint32_t, 7> kHues = {
      kBlue, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0xd8cb3c};
  // Each round of the hues has its own shade. Steps of the golden ratio keep
  // the shades apart; the first 60% of them are lighter and the rest darker.
  const uint32_t round = number / kHues.size();
  const double shade = std::fmod(0.381966 * round, 1.0);
  return Blend(kHues[number % kHues.size()], shade < 0.6 ? kWhite : 0,
               shade < 0.6 ? shade : shade - 0.5);
}

}  // namespace readonce::cli
