#ifndef READONCE_DAEMON_MODELS_POINTS_INTERACTION_H_
#define READONCE_DAEMON_MODELS_POINTS_INTERACTION_H_

#include <span>

#include "daemon/models/points/literal.h"
#include "daemon/models/regions/polygon.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

struct Neighbour {
  Place offset;
  Label label;
  double factor = 1;  // Scratch space for the interaction.
};

struct Verdict {
  Literal literal;
  bool in_state;
};

// How a locally stable point process treats a proposal.
class Interaction {
 public:
  virtual ~Interaction() = default;

  // Points this far apart, or farther, do not interact.
  virtual double range() const = 0;
  // The most that the conditional intensity can be, over beta.
  virtual double stability() const { return 1; }
  // Accepts the proposal with probability (conditional intensity) / (beta *
  // stability), with the same randomness for every state. May reorder
  // `neighbours`.
  virtual Verdict Judge(std::span<Neighbour> neighbours,
                        entropy::BitStream& bits) const = 0;
};

// The verdict if each neighbour that is present multiplies the probability of
// acceptance by its factor, which is at most 1.
Verdict JudgeByFactors(std::span<Neighbour> neighbours,
                       entropy::BitStream& bits);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_INTERACTION_H_
