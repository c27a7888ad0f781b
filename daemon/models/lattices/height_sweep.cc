#include "daemon/models/lattices/height_sweep.h"

#include <array>
#include <cstring>

#include "entropy/draws/coins.h"

// Highway compiles the rest of this file once for each vector target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "daemon/models/lattices/height_sweep.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace readonce::models::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Heights = hn::CappedTag<int16_t, 32>;

// Which of 64 sites can go up, and which down.
struct Freedom {
  uint64_t up = 0;
  uint64_t down = 0;
};

template <typename Mask>
HWY_INLINE uint64_t BitsOf(Mask mask) {
  std::array<uint8_t, 8> bytes{};
  hn::StoreMaskBits(Heights(), mask, bytes.data());
  uint64_t bits = 0;
  std::memcpy(&bits, bytes.data(), sizeof(bits));
  return bits;
}

HWY_INLINE auto MaskOf(uint64_t bits) {
  return hn::LoadMaskBits(Heights(), reinterpret_cast<const uint8_t*>(&bits));
}

// `west` is the first site's neighbour to the left, in the other colour's
// array. With `kIce`, which serves for dominoes too, only a site that is lower
// than all its neighbours can go up.
template <bool kIce>
HWY_INLINE Freedom FreedomOf(const int16_t* own, const int16_t* west,
                             ptrdiff_t half_stride) {
  const Heights d;
  Freedom freedom;
  for (size_t i = 0; i < 64; i += hn::Lanes(d)) {
    const auto height = hn::LoadU(d, own + i);
    const auto w = hn::LoadU(d, west + i);
    const auto e = hn::LoadU(d, west + i + 1);
    const auto n = hn::LoadU(d, west + i - half_stride);
    const auto s = hn::LoadU(d, west + i + half_stride + 1);
    const auto ceiling =
        kIce ? hn::Min(hn::Min(n, w), hn::Min(s, e)) : hn::Min(n, w);
    const auto floor =
        kIce ? hn::Max(hn::Max(n, w), hn::Max(s, e)) : hn::Max(s, e);
    freedom.up |= BitsOf(hn::Lt(height, ceiling)) << i;
    freedom.down |= BitsOf(hn::Gt(height, floor)) << i;
  }
  return freedom;
}

HWY_INLINE void Move(int16_t* own, uint64_t up, uint64_t down, int16_t step) {
  const Heights d;
  for (size_t i = 0; i < 64; i += hn::Lanes(d)) {
    const auto raised =
        hn::Add(hn::LoadU(d, own + i),
                hn::IfThenElseZero(MaskOf(up >> i), hn::Set(d, step)));
    hn::StoreU(hn::Sub(raised,
                       hn::IfThenElseZero(MaskOf(down >> i), hn::Set(d, step))),
               d, own + i);
  }
}

template <bool kIce, typename Dealer>
void SweepColours(const HeightFunction::Layout& layout,
                  std::span<HeightFunction::State* const> surfaces,
                  entropy::BitStream& bits) {
  const int16_t step = !kIce                                            ? 1
                       : layout.rule == HeightFunction::Rule::kDominoes ? 4
                                                                        : 2;
  for (const int colour : {0, 1}) {
    size_t place = layout.margin - 64;
    for (const uint64_t inner : layout.inner[colour]) {
      place += 64;
      if (inner == 0) continue;
      std::array<Freedom, 3> freedoms;
      uint64_t movable = 0;
      for (size_t k = 0; k < surfaces.size(); ++k) {
        const HeightFunction::State& surface = *surfaces[k];
        freedoms[k] = FreedomOf<kIce>(&surface[colour][place],
                                      &surface[1 - colour][place + colour - 1],
                                      layout.stride / 2);
        movable |= (freedoms[k].up | freedoms[k].down) & inner;
      }
      const uint64_t heads =
          entropy::FlipCoins<Dealer>(movable, layout.up, bits);
      for (size_t k = 0; k < surfaces.size(); ++k) {
        Move(&(*surfaces[k])[colour][place], freedoms[k].up & heads,
             freedoms[k].down & movable & ~heads, step);
      }
    }
  }
}

template <typename Dealer>
void SweepByRule(const HeightFunction::Layout& layout,
                 std::span<HeightFunction::State* const> surfaces,
                 entropy::BitStream& bits) {
  if (layout.rule != HeightFunction::Rule::kPlanePartition)
    return SweepColours<true, Dealer>(layout, surfaces, bits);
  SweepColours<false, Dealer>(layout, surfaces, bits);
}

}  // namespace

void SweepSurfaces(const HeightFunction::Layout& layout,
                   std::span<HeightFunction::State* const> surfaces,
                   entropy::BitStream& bits) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
  if (entropy::InstructionDeposit::IsFast())
    return SweepByRule<entropy::InstructionDeposit>(layout, surfaces, bits);
#endif
  SweepByRule<entropy::PortableDeposit>(layout, surfaces, bits);
}

}  // namespace readonce::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace readonce::models {

HWY_EXPORT(SweepSurfaces);

void SweepHeights(const HeightFunction::Layout& layout,
                  std::span<HeightFunction::State* const> surfaces,
                  entropy::BitStream& bits) {
  HWY_DYNAMIC_DISPATCH(SweepSurfaces)(layout, surfaces, bits);
}

}  // namespace readonce::models
#endif  // HWY_ONCE
