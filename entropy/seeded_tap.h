// A pseudorandom Tap, for `seed:N` sources and for the pilot.
#ifndef READONCE_ENTROPY_SEEDED_TAP_H_
#define READONCE_ENTROPY_SEEDED_TAP_H_

#include <memory>
#include <string>

#include "entropy/tap.h"

namespace readonce::entropy {

// The tap gives the AES-256-CTR key stream whose key is the SHA-256 of `label`,
// from a zero counter. Different labels give unrelated streams.
std::unique_ptr<Tap> NewSeededTap(const std::string& label);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_SEEDED_TAP_H_
