#include "entropy/health/repeat_finder.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

namespace readonce::entropy {
namespace {

constexpr size_t kQuickBytes = 16;
constexpr int kQuickSlotBits = 9;
constexpr int kThoroughSlotBits = 18;
constexpr uint64_t kEmpty = ~uint64_t{0};

// Ledgers store landmarks, so the constants and the mixing below are part of
// the ledger's format.
constexpr uint64_t kGolden = 0x9e3779b97f4a7c15;
constexpr uint64_t kSilver = 0x6a09e667f3bcc909;

uint64_t Load(const uint8_t* bytes) {
  uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof(word));
  return word;
}

// Two unrelated hashes, so that sharing a slot makes equal fingerprints no more
// likely.
struct Hashes {
  uint64_t slot = kGolden;
  uint64_t fingerprint = kSilver;
};

Hashes Hash(const uint8_t* stretch, size_t size) {
  Hashes hashes;
  for (size_t i = 0; i < size; i += 8) {
    const uint64_t word = Load(stretch + i);
    hashes.slot = (std::rotl(hashes.slot, 23) + word) * kSilver;
    hashes.fingerprint = (std::rotl(hashes.fingerprint, 37) ^ word) * kGolden;
  }
  return hashes;
}

// Picks one position in eight by content alone, so that a repeat has the same
// positions picked wherever it lies.
bool IsAnchor(const uint8_t* stretch) {
  return (Load(stretch) + 1) * kGolden >> 61 == 0;
}

}  // namespace

RepeatFinder::RepeatFinder(size_t stretch_bytes, Depth depth)
    : stretch_bytes_(stretch_bytes),
      depth_(depth),
      latest_(size_t{1} << (depth == Depth::kQuick ? kQuickSlotBits
                                                   : kThoroughSlotBits),
              kEmpty),
      smallest_(depth == Depth::kQuick ? 0 : latest_.size(), kEmpty) {}

bool RepeatFinder::Repeats(std::span<const uint8_t> block) {
  if (depth_ == Depth::kThorough) return RepeatsThoroughly(block);
  bool repeats = false;
  uint64_t* const latest = latest_.data();
  for (size_t i = 0; i + kQuickBytes <= block.size(); i += kQuickBytes) {
    const auto [slot, fingerprint] = Hash(&block[i], kQuickBytes);
    repeats |= std::exchange(latest[slot >> (64 - kQuickSlotBits)],
                             fingerprint) == fingerprint;
  }
  return repeats;
}

bool RepeatFinder::RepeatsThoroughly(std::span<const uint8_t> block) {
  pending_.insert(pending_.end(), block.begin(), block.end());
  if (pending_.size() < stretch_bytes_) return false;
  const size_t starts = pending_.size() - stretch_bytes_ + 1;
  bool repeats = false;
  for (size_t base = 0; base < starts; base += 64) {
    uint64_t anchors = 0;
    uint64_t picked = 0;
    for (size_t i = 0; i < std::min<size_t>(64, starts - base); ++i) {
      anchors |= uint64_t{IsAnchor(&pending_[base + i])} << i;
      picked |= uint64_t{((offset_ + base + i) & 15) == 0} << i;
    }
    for (picked |= anchors; picked != 0; picked &= picked - 1) {
      const int i = std::countr_zero(picked);
      const auto [hash, fingerprint] =
          Hash(&pending_[base + i], stretch_bytes_);
      const size_t slot = hash >> (64 - kThoroughSlotBits);
      repeats |= latest_[slot] == fingerprint || smallest_[slot] == fingerprint;
      latest_[slot] = fingerprint;
      smallest_[slot] = std::min(smallest_[slot], fingerprint);
      if ((landmarks_.size() < kLandmarks ||
           fingerprint < *landmarks_.rbegin()) &&
          (anchors >> i & 1) != 0) {
        landmarks_.insert(fingerprint);
        if (landmarks_.size() > kLandmarks)
          landmarks_.erase(--landmarks_.end());
      }
    }
  }
  pending_.erase(pending_.begin(),
                 pending_.begin() + static_cast<ptrdiff_t>(starts));
  offset_ += starts;
  return repeats;
}

}  // namespace readonce::entropy
