#ifndef READONCE_DAEMON_MODELS_SPINS_PACKED_GRID_H_
#define READONCE_DAEMON_MODELS_SPINS_PACKED_GRID_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "daemon/models/graphs/graph.h"

namespace readonce::models {

// Packs a grid's sites 64 to a word so that no word holds two neighbours, and
// says how to fetch a whole word's neighbours with a few shifts.
//
// Sites are grouped by colour: the two of a chessboard, and on a torus with an
// odd side two more for its seams.
class PackedGrid {
 public:
  static constexpr int kDirections = 4;
  // The words before this one, and one after the last, are padding that must
  // hold all ones.
  static constexpr size_t kFirstWord = 2;

  // Some of a word's neighbours in one direction: the 64 bits from bit number
  // `start` on, where `mask` is set.
  struct Fetch {
    uint64_t mask = 0;
    uint32_t start = 0;
    uint32_t direction = 0;
  };

  // A site on a free edge has fewer than four neighbours. Of each two that are
  // missing, one is fetched as up and one as down, which cancel. A site with an
  // odd number missing is left with one more down, and is marked `odd`.
  struct Word {
    uint64_t sites = 0;
    uint64_t odd = 0;
    std::array<Fetch, kDirections> main;
    uint32_t extras_begin = 0;
    uint32_t extras_end = 0;
  };

  explicit PackedGrid(GridShape shape);

  // The length of an array of spins, padding included.
  size_t array_words() const { return kFirstWord + words_.size() + 1; }
  // Element i describes word kFirstWord + i.
  std::span<const Word> words() const { return words_; }
  std::span<const Fetch> extras(const Word& word) const {
    return {extras_.data() + word.extras_begin,
            extras_.data() + word.extras_end};
  }
  // By colour: where its words end.
  std::span<const size_t> colour_ends() const { return colour_ends_; }
  size_t total_extras() const { return extras_.size(); }

  // By site, in row-major order: the number of its bit.
  std::span<const uint32_t> bit_of_site() const { return bit_of_site_; }

 private:
  using Fetches = std::array<std::vector<Fetch>, kDirections>;

  void AddSite(uint32_t row, uint32_t column, Fetches& fetches);
  void FinishWord(Word& word, Fetches& fetches);

  GridShape shape_;
  std::vector<uint32_t> bit_of_site_;
  std::vector<Word> words_;
  std::vector<Fetch> extras_;
  std::vector<size_t> colour_ends_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_SPINS_PACKED_GRID_H_
