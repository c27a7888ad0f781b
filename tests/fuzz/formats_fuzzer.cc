// A libFuzzer target for the capture parsers. The first byte picks the flags.
// Besides crashes, it looks for output that depends on how the input is read.
#include <cstdlib>

#include "entropy/formats/decoded_reader.h"
#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

absl::StatusOr<Bytes> DecodeInReadsOf(size_t size, const Bytes& file,
                                      const entropy::FormatRequest& request) {
  auto decoded = entropy::Decode(std::make_unique<MemoryReader>(file, size),
                                 request, 1024, Patient());
  if (!decoded.ok()) return decoded.status();
  return ReadToEnd(*decoded->reader);
}

void Fuzz(uint8_t flags, const Bytes& file) {
  entropy::FormatRequest request;
  if ((flags & 15) <= static_cast<int>(entropy::Format::kBeacon))
    request.format = static_cast<entropy::Format>(flags & 15);
  if ((flags & 16) != 0) request.column = 1;
  if ((flags & 32) != 0) request.byte_order = entropy::ByteOrder::kLittle;
  if ((flags & 64) != 0) request.range = {1, 6};
  if ((flags & 128) != 0)
    request.skip = entropy::LinePattern::Parse("^[A-F]").value();
  if (DecodeInReadsOf(13, file, request) !=
      DecodeInReadsOf(4096, file, request))
    std::abort();
}

}  // namespace
}  // namespace readonce::testing

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  if (size > 0) readonce::testing::Fuzz(data[0], {data + 1, data + size});
  return 0;
}
