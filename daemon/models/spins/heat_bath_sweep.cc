// Implements HeatBath::Sweep() with vector instructions. Sites of one colour
// are independent, so a whole batch of words is compared with each digit
// together, and no word waits for the one before.
#include <algorithm>
#include <array>

#include "daemon/models/spins/heat_bath.h"
#include "entropy/draws/deposit.h"

// Highway compiles the rest of this file once for each vector target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "daemon/models/spins/heat_bath_sweep.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace readonce::models::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// a ^ (b & c). SVE's vectors have no operators, so this file uses none.
template <typename Vector>
HWY_INLINE Vector XorAnd(Vector a, Vector b, Vector c) {
  return hn::Xor(a, hn::And(b, c));
}

template <typename Dealer, size_t kUpdates>
class BatchUpdater {
 public:
  explicit BatchUpdater(const HeatBath::Update* updates) : updates_(updates) {}

  void Update(const PackedGrid::Batch& batch, const HeatBath::Table& table,
              entropy::BitStream& bits) {
    dealt_to_ = batch.sites;
    for (size_t i = 0; i < kUpdates; ++i)
      Gather(batch, updates_[i].from, layers_[i]);
    for (Layer& layer : layers_) Open(layer, batch.words);
    for (const HeatBath::Digits& digits : table) {
      bits.Deal<Dealer>(std::span(dealt_to_).first(batch.words),
                        uniform_.data());
      if (batch.has_odd ? Compare<true>(digits, batch)
                        : Compare<false>(digits, batch))
        break;
    }
    for (size_t i = 0; i < kUpdates; ++i)
      std::copy_n(layers_[i].up.begin(), batch.words,
                  updates_[i].to + batch.first_word);
  }

 private:
  using Tag = hn::CappedTag<uint64_t, 8>;
  using Words = PackedGrid::Words;

  // The working state for one of the arrays that are being updated.
  struct Layer {
    std::array<Words, PackedGrid::kDirections> neighbours;
    // The bits of each site's number of up neighbours.
    Words ones, twos, fours;
    // The sites whose uniform has so far matched their probability's digits.
    Words undecided;
    Words up;
  };

  static HWY_INLINE auto Get(const Words& words, size_t w) {
    return hn::LoadU(Tag(), &words[w]);
  }
  static HWY_INLINE void Put(hn::Vec<Tag> value, Words& words, size_t w) {
    hn::StoreU(value, Tag(), &words[w]);
  }

  static HWY_INLINE void Gather(const PackedGrid::Batch& batch,
                                const uint64_t* spins, Layer& layer) {
    const Tag tag;
    for (size_t w = 0; w < batch.words; w += hn::Lanes(tag)) {
      for (Words& neighbours : layer.neighbours)
        Put(hn::Zero(tag), neighbours, w);
      for (const PackedGrid::Fetch& fetch : batch.fetches) {
        const uint64_t* const from = spins + fetch.start / 64 + w;
        const auto shift = static_cast<int>(fetch.start & 63);
        const auto shifted =
            hn::Or(hn::ShiftRightSame(hn::LoadU(tag, from), shift),
                   hn::ShiftLeftSame(hn::ShiftLeft<1>(hn::LoadU(tag, from + 1)),
                                     63 - shift));
        Words& neighbours = layer.neighbours[fetch.direction];
        Put(hn::OrAnd(Get(neighbours, w), shifted, Get(fetch.masks, w)),
            neighbours, w);
      }
    }
    for (const auto [mask, start, direction, word] : batch.word_fetches) {
      const uint64_t* const from = spins + start / 64;
      layer.neighbours[direction][word] |=
          (from[0] >> (start & 63) | from[1] << 1 << (63 - (start & 63))) &
          mask;
    }
  }

  // Counts each site's up neighbours, and marks every site as undecided.
  HWY_INLINE void Open(Layer& layer, size_t count) const {
    for (size_t w = 0; w < count; w += hn::Lanes(Tag())) {
      const auto a = Get(layer.neighbours[0], w);
      const auto b = Get(layer.neighbours[1], w);
      const auto c = Get(layer.neighbours[2], w);
      const auto d = Get(layer.neighbours[3], w);
      const auto one_of_ab = hn::Xor(a, b);
      const auto one_of_cd = hn::Xor(c, d);
      const auto both_ab = hn::And(a, b);
      const auto both_cd = hn::And(c, d);
      Put(hn::Xor(one_of_ab, one_of_cd), layer.ones, w);
      Put(XorAnd(hn::Xor(both_ab, both_cd), one_of_ab, one_of_cd), layer.twos,
          w);
      Put(hn::And(both_ab, both_cd), layer.fours, w);
      Put(Get(dealt_to_, w), layer.undecided, w);
      Put(hn::Zero(Tag()), layer.up, w);
    }
  }

  // Evaluates one digit of each site's probability. See HeatBath::Digit.
  static HWY_INLINE auto Select(const HeatBath::Digit& t, const Layer& layer,
                                size_t w) {
    const Tag tag;
    const auto ones = Get(layer.ones, w);
    const auto below_two = XorAnd(hn::Set(tag, t[0]), hn::Set(tag, t[1]), ones);
    const auto from_two = XorAnd(hn::Set(tag, t[2]), hn::Set(tag, t[3]), ones);
    return XorAnd(XorAnd(below_two, Get(layer.twos, w), from_two),
                  hn::Set(tag, t[4]), Get(layer.fours, w));
  }

  // Compares the uniforms' next digits with the probabilities'. Returns whether
  // every site is decided.
  template <bool kHasOddSites>
  HWY_INLINE bool Compare(const HeatBath::Digits& digits,
                          const PackedGrid::Batch& batch) {
    const Tag tag;
    auto any_left = hn::Zero(tag);
    for (size_t w = 0; w < batch.words; w += hn::Lanes(tag)) {
      const auto uniform = Get(uniform_, w);
      auto left = hn::Zero(tag);
      for (Layer& layer : layers_) {
        auto digit = Select(digits.even, layer, w);
        if (kHasOddSites)
          digit = XorAnd(digit, hn::Xor(digit, Select(digits.odd, layer, w)),
                         Get(batch.odd, w));
        const auto undecided = Get(layer.undecided, w);
        const auto still = hn::AndNot(hn::Xor(digit, uniform), undecided);
        Put(hn::Or(Get(layer.up, w),
                   hn::AndNot(uniform, hn::And(undecided, digit))),
            layer.up, w);
        Put(still, layer.undecided, w);
        left = hn::Or(left, still);
      }
      Put(left, dealt_to_, w);
      any_left = hn::Or(any_left, left);
    }
    return hn::AllTrue(tag, hn::Eq(any_left, hn::Zero(tag)));
  }

  alignas(64) std::array<Layer, kUpdates> layers_;
  Words dealt_to_{};
  Words uniform_{};
  const HeatBath::Update* updates_;
};

template <typename Dealer, size_t kUpdates>
void SweepBatches(const HeatBath::Table& table, const PackedGrid& grid,
                  const HeatBath::Update* updates, entropy::BitStream& bits) {
  BatchUpdater<Dealer, kUpdates> updater(updates);
  for (const PackedGrid::Batch& batch : grid.batches())
    updater.Update(batch, table, bits);
}

template <typename Dealer>
void SweepUpdates(const HeatBath::Table& table, const PackedGrid& grid,
                  std::span<const HeatBath::Update> updates,
                  entropy::BitStream& bits) {
  switch (updates.size()) {
    case 1:
      return SweepBatches<Dealer, 1>(table, grid, updates.data(), bits);
    case 2:
      return SweepBatches<Dealer, 2>(table, grid, updates.data(), bits);
    default:
      return SweepBatches<Dealer, 3>(table, grid, updates.data(), bits);
  }
}

}  // namespace

void SweepSpins(const HeatBath::Table& table, const PackedGrid& grid,
                std::span<const HeatBath::Update> updates,
                entropy::BitStream& bits) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
  if (entropy::InstructionDeposit::IsFast())
    return SweepUpdates<entropy::InstructionDeposit>(table, grid, updates,
                                                     bits);
#endif
  SweepUpdates<entropy::PortableDeposit>(table, grid, updates, bits);
}

}  // namespace readonce::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace readonce::models {

HWY_EXPORT(SweepSpins);

void HeatBath::Sweep(const PackedGrid& grid, std::span<const Update> updates,
                     entropy::BitStream& bits) const {
  HWY_DYNAMIC_DISPATCH(SweepSpins)(table_, grid, updates, bits);
}

}  // namespace readonce::models
#endif  // HWY_ONCE
