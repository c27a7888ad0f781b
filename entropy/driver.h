// A Driver describes one source of entropy: its name, its class, how it may be
// read, and how to open it. source_spec.h makes drivers from what users write,
// and source.h runs them.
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

struct Driver {
  enum class Access {
    // The source never blocks. Each lane opens it and reads on its own core.
    kDirect,
    // The source is opened once, and read by a thread of its own for all the
    // lanes.
    kDevice,
    // The source is read like a device, but it runs out, and every byte read is
    // spent.
    kCapture,
    // Nothing is opened: each lane gets a pseudorandom stream derived from
    // `name`.
    kSeeded,
  };

  // What the source's bits cost. Lanes and methods are chosen by this, and
  // never by a measured rate, so that the choice cannot depend on any bit.
  enum class Rate {
    kPlentiful,
    // Each core can make its own bits, but slowly.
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
  // The class, as far as it is known before the source is opened. See
  // Source::source_class().
  SourceClass source_class = SourceClass::kPhysical;
  Access access = Access::kDevice;
  // Opens a reader of bytes that have passed the health tests. NOT_FOUND means
  // that trying again is pointless.
  std::function<ReaderOr(const std::shared_ptr<SourceRecord>&, Waiter&)> open;
  // A source that is asked and gives nothing for this long has failed.
  Clock::duration stall_timeout = std::chrono::seconds(15);
  // What rate() gives for a source that is neither a device nor a capture.
  Rate direct_rate = Rate::kPlentiful;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRIVER_H_
