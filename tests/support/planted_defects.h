// Bad sources, for the tests and for the table of their power in
// docs/sources.md.
#ifndef READONCE_TESTS_SUPPORT_PLANTED_DEFECTS_H_
#define READONCE_TESTS_SUPPORT_PLANTED_DEFECTS_H_

#include <bit>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "entropy/bit_stream.h"
#include "entropy/health/monitor.h"
#include "entropy/seeded_tap.h"

namespace readonce::testing {

struct Defect {
  std::string name;
  // The next byte, given all those before it.
  std::function<uint8_t(entropy::BitStream&, const std::vector<uint8_t>&)> next;
  // The tests must have caught it by then. It is two to eight times the median.
  size_t bytes_allowed;
};

inline std::vector<Defect> PlantedDefects() {
  using Bits = entropy::BitStream;
  using Past = std::vector<uint8_t>;
  const auto fair = [](Bits& bits) {
    return static_cast<uint8_t>(bits.Bits(8));
  };
  // Byte `lag` places back.
  const auto back = [](const Past& past, size_t lag) -> uint8_t {
    return past.size() < lag ? 0 : past[past.size() - lag];
  };
  const auto bell = [](double deviation) {
    return [=](Bits& bits, const Past&) {
      double sum = -6;  // Twelve uniforms are close to a standard normal.
      for (int i = 0; i < 12; ++i)
        sum += (static_cast<double>(bits.Bits(16)) + 0.5) / 65536;
      return static_cast<uint8_t>(std::lround(127.5 + deviation * sum));
    };
  };
  const auto below = [=](unsigned end) {
    return [=](Bits& bits, const Past&) {
      uint8_t byte = fair(bits);
      while (byte >= end) byte = fair(bits);
      return byte;
    };
  };
  const auto sometimes = [=](double p, auto fault) {
    return [=](Bits& bits, const Past& past) -> uint8_t {
      const uint8_t byte = fair(bits);
      return bits.Bernoulli(p) ? fault(byte, past) : byte;
    };
  };
  constexpr size_t kKb = 1024;
  return {
      {"Bell-shaped bytes, deviation 20", bell(20), 2 * kKb},
      {"Bell-shaped bytes, deviation 100, wrapped", bell(100), 256 * kKb},
      {"Only the values 0 to 199", below(200), 8 * kKb},
      {"The value 255 never comes", below(255), 64 * kKb},
      {"One value twice as common",
       sometimes(1.0 / 255, [](uint8_t, const Past&) { return 90; }),
       256 * kKb},
      {"One bit of each byte is 1 in 55%, another in 45%",
       sometimes(0.1,
                 [](uint8_t byte, const Past&) { return (byte | 1) & ~16; }),
       48 * kKb},
      {"The top bit of each 32-bit word is 0",
       [=](Bits& bits, const Past& past) -> uint8_t {
         return fair(bits) & (past.size() % 4 == 3 ? 127 : 255);
       },
       2 * kKb},
      {"Bits 0 and 5 of a byte agree in 55%",
       sometimes(0.1,
                 [](uint8_t byte, const Past&) {
                   return (byte & ~32) | (byte & 1) << 5;
                 }),
       48 * kKb},
      {"Each byte's parity is even in 55%",
       sometimes(0.1,
                 [](uint8_t byte, const Past&) {
                   return byte ^ (std::popcount(byte) & 1);
                 }),
       48 * kKb},
      {"1% of bytes copy the one 3 before",
       sometimes(0.01,
                 [=](uint8_t, const Past& past) { return back(past, 3); }),
       32 * kKb},
      {"1% of bytes copy the one 100 before",
       sometimes(0.01,
                 [=](uint8_t, const Past& past) { return back(past, 100); }),
       32 * kKb},
      {"A bit agrees in 55% with another, 40 bytes before",
       sometimes(0.1,
                 [=](uint8_t byte, const Past& past) {
                   return (byte & ~4) | (back(past, 40) >> 4 & 4);
                 }),
       48 * kKb},
      {"10% of bytes are a function of the one 7 before",
       sometimes(
           0.1,
           [=](uint8_t, const Past& past) { return 167 * back(past, 7) + 13; }),
       32 * kKb},
      {"10% of bytes are the sum of the two before",
       sometimes(0.1,
                 [=](uint8_t, const Past& past) {
                   return back(past, 1) + back(past, 2);
                 }),
       512 * kKb},
      {"The low byte of a linear congruential generator, with a fair top bit",
       [=](Bits& bits, const Past& past) -> uint8_t {
         return ((77 * back(past, 1) + 1) & 127) | (fair(bits) & 128);
       },
       2 * kKb},
      {"Every 16th byte is the sum of the 15 before",
       [=](Bits& bits, const Past& past) -> uint8_t {
         return past.size() % 16 == 15
                    ? std::accumulate(past.end() - 15, past.end(), 0)
                    : fair(bits);
       },
       4 * kKb},
      {"A packet counter every 256 bytes",
       [=](Bits& bits, const Past& past) -> uint8_t {
         return past.size() % 256 == 0 ? past.size() / 256 : fair(bits);
       },
       96 * kKb},
      {"A sync byte every 1,000 bytes",
       [=](Bits& bits, const Past& past) -> uint8_t {
         return past.size() % 1000 == 7 ? 0xaa : fair(bits);
       },
       128 * kKb},
      {"Every bit is 1 in 50.5%",
       [](Bits& bits, const Past&) {
         uint8_t byte = 0;
         for (int i = 0; i < 8; ++i)
           byte = 2 * byte + (bits.Bernoulli(0.505) ? 1 : 0);
         return byte;
       },
       512 * kKb},
  };
}

// How many bytes it takes the tests of a device to fail, if `most` are enough.
inline std::optional<size_t> BytesToCatch(const Defect& defect,
                                          const std::string& seed,
                                          size_t most) {
  entropy::ThreadWaiter waiter;
  entropy::BitStream bits(entropy::NewSeededTap(seed), waiter);
  entropy::HealthMonitor monitor({}, entropy::RepeatFinder::Depth::kThorough);
  std::vector<uint8_t> bytes;
  while (bytes.size() < most) {
    for (size_t i = 0; i < entropy::kBlockBytes; ++i)
      bytes.push_back(defect.next(bits, bytes));
    if (!monitor.Test(std::span(bytes).last(entropy::kBlockBytes)).ok())
      return bytes.size();
  }
  return std::nullopt;
}

}  // namespace readonce::testing

#endif  // READONCE_TESTS_SUPPORT_PLANTED_DEFECTS_H_
