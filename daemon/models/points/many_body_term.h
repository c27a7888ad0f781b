// The interface for a factor of a point process's density that is not a product
// over pairs, such as Geyer's saturation or area-interaction. One more point
// must multiply such a factor by a bounded amount.
#ifndef READONCE_DAEMON_MODELS_POINTS_MANY_BODY_TERM_H_
#define READONCE_DAEMON_MODELS_POINTS_MANY_BODY_TERM_H_

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "daemon/models/points/logic.h"
#include "daemon/shapes/polygon.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// A point that may be in range of the proposal that is being judged.
struct NearPoint {
  Place at;
  Place offset;  // Its place minus the proposal's.
  Label label;
};

class ManyBodyTerm {
 public:
  virtual ~ManyBodyTerm() = default;

  // Names the kind of term, such as "saturation". A method that needs to know a
  // term's form, as stitching does, lists the kinds that it handles and is not
  // used for any other.
  virtual std::string_view kind() const = 0;
  // Points this far apart, or farther, do not interact.
  virtual double range() const = 0;
  // The distance that a picture marks as the interaction's.
  virtual double shown_range() const { return range(); }
  // The most that one more point can multiply the density by.
  virtual double stability() const = 0;
  // Estimates the chance that a lone neighbour at `distance` changes the
  // verdict on a proposal. No law depends on it.
  virtual double ConflictChance(double distance) const = 0;

  // The sweep calls this for each proposal. It returns a label that is true in
  // just those states in which the proposal passes this term. In each state
  // that must have probability (the proposal's factor on the density) /
  // stability().
  virtual Label Judge(std::span<const NearPoint> neighbours, Logic& logic,
                      entropy::BitStream& bits) const = 0;
};

using Terms = std::vector<std::shared_ptr<const ManyBodyTerm>>;

// Returns copies of those `terms` that are of class `Term`.
template <typename Term>
std::vector<Term> TermsOf(const Terms& terms) {
  std::vector<Term> found;
  for (const auto& term : terms) {
    if (const auto* own = dynamic_cast<const Term*>(term.get()))
      found.push_back(*own);
  }
  return found;
}

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_MANY_BODY_TERM_H_
