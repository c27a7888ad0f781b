#ifndef READONCE_ENTROPY_DRIVER_H_
#define READONCE_ENTROPY_DRIVER_H_

#include <chrono>
#include <functional>
#include <memory>
#include <string>

#include "entropy/byte_reader.h"
#include "entropy/source_record.h"

namespace readonce::entropy {

// What a source's bits are, from the least to the most that can be asked for.
enum class SourceClass {
  kReplay = 1,
  kPseudorandom,
  kKernel,
  kHardwareSeeded,
  kPhysical,
};

inline const char* NameOf(SourceClass source_class) {
  switch (source_class) {
    case SourceClass::kReplay:
      return "replay";
    case SourceClass::kPseudorandom:
      return "pseudorandom";
    case SourceClass::kKernel:
      return "kernel";
    case SourceClass::kHardwareSeeded:
      return "hardware-seeded generator";
    case SourceClass::kPhysical:
      return "physical";
  }
  return "unknown";
}

// The adapter that makes something a source of entropy.
struct Driver {
  enum class Access {
    // Never blocks. Each lane opens it and reads on its own core.
    kDirect,
    // Opened once, and read by a thread of its own for all the lanes.
    kDevice,
    // The same, but it runs out, and every byte read is spent.
    kCapture,
    // Not opened: each lane gets a pseudorandom stream derived from `name`.
    kSeeded,
  };

  std::string name;
  SourceClass source_class = SourceClass::kPhysical;
  Access access = Access::kDevice;
  // Gives bytes that have passed the health tests. NOT_FOUND means that trying
  // again is pointless.
  std::function<ReaderOr(const std::shared_ptr<SourceRecord>&, Waiter&)> open;
  // A source that is asked and gives nothing for this long has failed.
  Clock::duration stall_timeout = std::chrono::seconds(15);
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRIVER_H_
