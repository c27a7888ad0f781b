// The colours that pictures use, as 0xRRGGBB, and ways to mix them.
#ifndef READONCE_CLIENT_CLI_PICTURES_COLOURS_H_
#define READONCE_CLIENT_CLI_PICTURES_COLOURS_H_

#include <cstdint>
#include <span>

namespace readonce::cli {

inline constexpr uint32_t kInk = 0x1b1f27;
inline constexpr uint32_t kGrey = 0x6b7280;
inline constexpr uint32_t kBlue = 0x1f5fa8;
inline constexpr uint32_t kOrange = 0xd9701e;
inline constexpr uint32_t kPaper = 0xf4efe4;
inline constexpr uint32_t kWhite = 0xffffff;

// Returns the colour `share` of the way from one to the other.
uint32_t Blend(uint32_t from, uint32_t to, double share);
// Returns the colour `share` of the way along two or more evenly spaced ones.
uint32_t Blend(std::span<const uint32_t> stops, double share);

// One of many colours that are easy to tell apart.
uint32_t DistinctColour(uint32_t number);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_COLOURS_H_
