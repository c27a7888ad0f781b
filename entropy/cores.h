// How many cores there are to work with.
#ifndef READONCE_ENTROPY_CORES_H_
#define READONCE_ENTROPY_CORES_H_

#include <cstdint>

namespace readonce::entropy {

// Returns how many cores this process may use, by its affinity and its cgroup's
// quota.
uint32_t UsableCores();

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_CORES_H_
