#ifndef READONCE_ENTROPY_DRIVER_H_
#define READONCE_ENTROPY_DRIVER_H_

#include <chrono>
#include <functional>
#include <memory>
#include <string>

#include "entropy/byte_reader.h"
#include "entropy/source_class.h"
#include "entropy/source_record.h"

namespace readonce::entropy {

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

  // What its bits cost. Lanes and methods are chosen by this, and never by a
  // measured rate, so that the choice cannot depend on any bit.
  enum class Rate {
    kPlentiful,
    // Each core can make its own, but slowly.
    kCostly,
    // All cores share one slow supply.
    kLimited,
  };

  Rate rate() const {
    return access == Access::kDevice || access == Access::kCapture
               ? Rate::kLimited
               : direct_rate;
  }

  std::string name;
  // As far as is known before it is opened. See Source::source_class().
  SourceClass source_class = SourceClass::kPhysical;
  Access access = Access::kDevice;
  // Gives bytes that have passed the health tests. NOT_FOUND means that trying
  // again is pointless.
  std::function<ReaderOr(const std::shared_ptr<SourceRecord>&, Waiter&)> open;
  // A source that is asked and gives nothing for this long has failed.
  Clock::duration stall_timeout = std::chrono::seconds(15);
  Rate direct_rate = Rate::kPlentiful;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRIVER_H_
