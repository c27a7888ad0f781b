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

struct NearPoint {
  Place at;
  Place offset;  // From the proposal.
  Label label;
};

// A factor of a density that is no product over pairs. Each point changes it by
// a bounded amount.
class ManyBodyTerm {
 public:
  virtual ~ManyBodyTerm() = default;

  // Such as "saturation". Each method lists the kinds that it handles, and is
  // not used for any other.
  virtual std::string_view kind() const = 0;
  // Points this far apart, or farther, do not interact.
  virtual double range() const = 0;
  // The distance that a picture marks as the interaction's.
  virtual double shown_range() const { return range(); }
  // The most that one more point can multiply the density by.
  virtual double stability() const = 0;
  // How often a lone neighbour sways a verdict. Only forecasts use it.
  virtual double ConflictChance(double distance) const = 0;

  // For the sweep: when a proposal passes. In every state it does so with
  // probability (its factor on the density) / stability().
  virtual Label Judge(std::span<const NearPoint> neighbours, Logic& logic,
                      entropy::BitStream& bits) const = 0;
};

using Terms = std::vector<std::shared_ptr<const ManyBodyTerm>>;

// Copies of those `terms` that are of this class.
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
