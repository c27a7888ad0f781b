// Works out a device's source class from what the kernel says is behind it. For
// example, /dev/hwrng in a virtual machine may be served from software.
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
  // This is shown to users. It is empty if the kernel has nothing to say.
  std::string description;
  // Whether the kernel may put another generator behind it while it is open.
  bool may_change = false;
};

// `path` may be "-" for standard input. Opens nothing.
DeviceIdentity IdentifyDevice(const std::string& path);

// Identifies /dev/hwrng from the name of the generator behind it. `name` is
// empty if it is unknown.
DeviceIdentity IdentifyGenerator(const std::string& name,
                                 bool in_virtual_machine);

// Wraps `device` so that a read fails if, after it, `identify` describes
// another generator than `first` does.
std::unique_ptr<ByteReader> WhileUnchanged(
    std::unique_ptr<ByteReader> device, DeviceIdentity first,
    std::function<DeviceIdentity()> identify);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRIVERS_DEVICE_CLASS_H_
