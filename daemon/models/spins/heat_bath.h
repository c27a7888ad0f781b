// Heat-bath sweeps of the Ising model on a grid, 64 sites at a time. One sweep
// updates up to three arrays of spins alike: the two bounds and the state.
#ifndef READONCE_DAEMON_MODELS_SPINS_HEAT_BATH_H_
#define READONCE_DAEMON_MODELS_SPINS_HEAT_BATH_H_

#include <array>
#include <cstdint>
#include <span>

#include "daemon/models/spins/packed_grid.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// A site goes up when its uniform lies below its conditional probability. All
// the arrays of a sweep share that uniform. Its binary digits are drawn one by
// one, and only for the sites that some array has yet to decide: about two bits
// a site.
class HeatBath {
 public:
  // Reads a site's neighbours in `from` and sets the site in `to`.
  struct Update {
    const uint64_t* from;
    uint64_t* to;
  };

  HeatBath(double beta, double field);

  // Makes one, two or three updates with the same random map. The result is the
  // same on every vector target.
  void Sweep(const PackedGrid& grid, std::span<const Update> updates,
             entropy::BitStream& bits) const;

  // One binary digit of the probabilities, as a function of a site's number of
  // up neighbours. With that number's bits c0, c1 and c2, the digit is
  // t[0] ^ t[1] c0 ^ t[2] c1 ^ t[3] c0 c1 ^ t[4] c2, each t being 0 or all
  // ones.
  using Digit = std::array<uint64_t, 5>;
  struct Digits {
    Digit even;  // For sites with an even number of neighbours.
    Digit odd;
  };
  // The table holds the probabilities' first 64 binary digits, the highest
  // first.
  using Table = std::array<Digits, 64>;

 private:
  Table table_{};
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_SPINS_HEAT_BATH_H_
