#include "entropy/cores.h"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <fstream>

namespace readonce::entropy {

uint32_t UsableCores() {
  cpu_set_t allowed;
  double cores = sched_getaffinity(0, sizeof(allowed), &allowed) == 0
                     ? CPU_COUNT(&allowed)
                     : 1;
  double quota = 0;
  double period = 0;
  if (std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period) {
    cores = std::clamp(std::ceil(quota / period), 1.0, cores);
  }
  return static_cast<uint32_t>(cores);
}

}  // namespace readonce::entropy
