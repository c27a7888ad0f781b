#include "entropy/drivers/device_class.h"

#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <fstream>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "entropy/status_macros.h"

namespace readonce::entropy {
namespace {

bool InVirtualMachine() {
  std::ifstream cpuinfo("/proc/cpuinfo");
  for (std::string line; std::getline(cpuinfo, line);) {
    if (absl::StartsWith(line, "flags"))
      return absl::StrContains(line, " hypervisor");
  }
  return true;  // Only x86 reports a hypervisor, so elsewhere assume one.
}

class UnchangedReader final : public ByteReader {
 public:
  UnchangedReader(std::unique_ptr<ByteReader> device, DeviceIdentity first,
                  std::function<DeviceIdentity()> identify)
      : device_(std::move(device)),
        first_(std::move(first)),
        identify_(std::move(identify)) {}

  absl::StatusOr<size_t> Read(std::span<uint8_t> bytes,
                              Waiter& waiter) override {
    RO_ASSIGN_OR_RETURN(const size_t count, device_->Read(bytes, waiter));
    const DeviceIdentity now = identify_();
    if (now.description == first_.description) return count;
    return absl::UnavailableError("the kernel has changed its generator: " +
                                  now.description);
  }

 private:
  const std::unique_ptr<ByteReader> device_;
  const DeviceIdentity first_;
  const std::function<DeviceIdentity()> identify_;
};

}  // namespace

DeviceIdentity IdentifyDevice(const std::string& path) {
  struct stat info {};
  if ((path == "-" ? fstat(STDIN_FILENO, &info) : stat(path.c_str(), &info)) !=
          0 ||
      !S_ISCHR(info.st_mode))
    return {};
  // The kernel's devices.txt fixes these numbers, whatever the path: 1:8 is
  // /dev/random, 1:9 is /dev/urandom, and 10:183 is /dev/hwrng.
  if (info.st_rdev == makedev(1, 8) || info.st_rdev == makedev(1, 9))
    return {SourceClass::kKernel, "the device is the kernel's own generator"};
  if (info.st_rdev != makedev(10, 183)) return {};
  std::string name;
  std::ifstream("/sys/class/misc/hw_random/rng_current") >> name;
  static const bool in_virtual_machine = InVirtualMachine();
  return IdentifyGenerator(name, in_virtual_machine);
}

DeviceIdentity IdentifyGenerator(const std::string& name,
                                 bool in_virtual_machine) {
  const auto is = [&](const char* prefix) {
    return absl::StartsWith(name, prefix);
  };
  const auto found = [&](SourceClass source_class, const char* what) {
    return DeviceIdentity{source_class,
                          absl::StrCat("the generator is ",
                                       name.empty() ? "unknown" : name, what),
                          true};
  };
  if (name.empty())
    return found(SourceClass::kKernel,
                 ", since /sys cannot be read, and may be software");
  // pseries-rng and smccc_trng ask the firmware, which a hypervisor may stand
  // in for.
  if (is("virtio") || is("pseries-rng") || is("smccc_trng") ||
      (is("tpm-rng") && in_virtual_machine))
    return found(SourceClass::kKernel,
                 ", which a host may serve from software");
  if (is("tpm-rng") || is("ccp-"))
    return found(SourceClass::kHardwareSeeded,
                 ", which its noise source reseeds");
  // In Linux 6.12 these drivers hand on a noise source's own output. The names
  // of other such drivers' devices hold an address, and so do not identify
  // them.
  if (is("ChaosKey") || name == "chaoskey" || name == "via")
    return found(SourceClass::kPhysical, "");
  return found(SourceClass::kHardwareSeeded,
               ", which is not known to be physical");
}

std::unique_ptr<ByteReader> WhileUnchanged(
    std::unique_ptr<ByteReader> device, DeviceIdentity first,
    std::function<DeviceIdentity()> identify) {
  return std::make_unique<UnchangedReader>(std::move(device), std::move(first),
                                           std::move(identify));
}

}  // namespace readonce::entropy
