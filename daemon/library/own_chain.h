// Makes a model of a caller's own chain (readonce_chain in readonce.h), so that
// it runs in the same read-once loop as any other. No request can name such a
// model, so a daemon never runs one.
#ifndef READONCE_DAEMON_LIBRARY_OWN_CHAIN_H_
#define READONCE_DAEMON_LIBRARY_OWN_CHAIN_H_

#include "absl/status/statusor.h"
#include "daemon/catalog/plan.h"
#include "daemon/library/readonce.h"

namespace readonce::library {

// The recipe serves one stream of one lane, on the caller's thread.
absl::StatusOr<catalog::Recipe> RecipeOfChain(const readonce_chain& chain);

}  // namespace readonce::library

#endif  // READONCE_DAEMON_LIBRARY_OWN_CHAIN_H_
