// The memory layout for heat_bath.h. It packs a grid's sites 64 to a word, and
// the words into batches that hold no two neighbours. It also says how to fetch
// a whole batch's neighbours with a few shifts.
#ifndef READONCE_DAEMON_MODELS_SPINS_PACKED_GRID_H_
#define READONCE_DAEMON_MODELS_SPINS_PACKED_GRID_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "daemon/shapes/graph.h"

namespace readonce::models {

// Sites are grouped by colour: the two of a chessboard, and on a torus with an
// odd side two more for the seams where it wraps round.
class PackedGrid {
 public:
  static constexpr int kDirections = 4;
  // The size of a batch sets the order in which random bits are used, so it is
  // the same on every vector target.
  static constexpr size_t kBatchWords = 16;
  // An array of spins has this many words of all ones at each end.
  static constexpr size_t kPadding = kBatchWords + 2;
  using Words = std::array<uint64_t, kBatchWords>;

  // Fetches some of a batch's neighbours in one direction. They are the array's
  // bits from number `start` on, at the places where `masks` are set.
  struct Fetch {
    Words masks{};
    uint32_t start = 0;
    uint32_t direction = 0;
  };
  // A Fetch that concerns just one word of the batch, as along a seam.
  struct WordFetch {
    uint64_t mask;
    uint32_t start;
    uint16_t direction;
    uint16_t word;
  };

  // A site on a free boundary has fewer than four neighbours. Missing
  // neighbours are fetched in pairs, one as up and one as down, which cancel. A
  // site with an odd number missing is left with one more down, and is marked
  // `odd`.
  struct Batch {
    size_t first_word = 0;
    size_t words = 0;
    Words sites{};
    Words odd{};
    bool has_odd = false;
    std::vector<Fetch> fetches;
    std::vector<WordFetch> word_fetches;
  };

  explicit PackedGrid(GridShape shape);

  // The length of an array of spins, padding included.
  size_t array_words() const {
    return batches_.back().first_word + batches_.back().words + kPadding;
  }
  std::span<const Batch> batches() const { return batches_; }
  // Gives the number of each site's bit. The sites are in row-major order.
  std::span<const uint32_t> bit_of_site() const { return bit_of_site_; }

 private:
  void AddSite(uint32_t row, uint32_t column);
  static void SplitSparseFetches(Batch& batch);

  GridShape shape_;
  std::vector<uint32_t> bit_of_site_;
  std::vector<Batch> batches_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_SPINS_PACKED_GRID_H_
