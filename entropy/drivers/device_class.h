#ifndef READONCE_ENTROPY_DRIVERS_DEVICE_CLASS_H_
#define READONCE_ENTROPY_DRIVERS_DEVICE_CLASS_H_

#include <functional>
#include <memory>
#include <string>

#include "entropy/byte_reader.h"
#include "entropy/source_class.h"

namespace readonce::entropy {

// What the kernel says is behind a device.
struct DeviceIdentity {
  SourceClass source_class = SourceClass::kPhysical;
  // For users. Empty if the kernel has nothing to say.
  std::string description;
  // Whether the kernel may put another generator behind it while it is open.
  bool may_change = false;
};

// `path` may be "-" for standard input. Opens nothing.
DeviceIdentity IdentifyDevice(const std::string& path);

// Of /dev/hwrng, from its generator's name, which is empty if it is unknown.
DeviceIdentity IdentifyGenerator(const std::string& name,
                                 bool in_virtual_machine);

// Fails a read after which `identify` no longer gives `first`.
std::unique_ptr<ByteReader> WhileUnchanged(
    std::unique_ptr<ByteReader> device, DeviceIdentity first,
    std::function<DeviceIdentity()> identify);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRIVERS_DEVICE_CLASS_H_
