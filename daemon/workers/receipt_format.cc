#include "daemon/workers/receipt_format.h"

#include <openssl/evp.h>

#include <bit>
#include <cstdlib>
#include <cstring>
#include <memory>

#include "daemon/catalog/failure.h"

namespace readonce::workers {

static_assert(sizeof(FrameHead) == 8 && sizeof(SampleMark) == 40);

std::optional<FrameHead> FrameHead::Parse(absl::string_view bytes) {
  std::array<uint64_t, 2> copies{};
  if (bytes.size() != kBytes) return std::nullopt;
  std::memcpy(copies.data(), bytes.data(), kBytes);
  if (copies[0] != ~copies[1]) return std::nullopt;
  return std::bit_cast<FrameHead>(copies[0]);
}

SampleMark SampleMark::After(const v1::Packed& more) const {
  entropy::Sha256Stream hash;
  hash.Add(this, sizeof(*this));
  if (!more.points().empty())
    hash.Add(more.points().data(), sizeof(uint32_t) * more.points_size());
  hash.Add(more.data().data(), more.data().size());
  return {samples + more.count(), hash.Finish()};
}

// Poly1305 is several times as fast as SHA-256, which would slow a fast source.
// Its key is public, so it detects damage and not forgery, as would any
// checksum.
Checksum ChecksumOf(const Checksum& previous, absl::string_view frame) {
  static EVP_MAC* const kAlgorithm =
      EVP_MAC_fetch(nullptr, "POLY1305", nullptr);
  static const entropy::Digest kKey =
      entropy::Sha256(kReceiptLine.data(), kReceiptLine.size());
  const std::unique_ptr<EVP_MAC_CTX, void (*)(EVP_MAC_CTX*)> context(
      kAlgorithm != nullptr ? EVP_MAC_CTX_new(kAlgorithm) : nullptr,
      EVP_MAC_CTX_free);
  const auto add = [&](absl::string_view bytes) {
    return EVP_MAC_update(context.get(),
                          reinterpret_cast<const uint8_t*>(bytes.data()),
                          bytes.size()) == 1;
  };
  Checksum checksum{};
  size_t size = 0;
  if (context == nullptr ||
      EVP_MAC_init(context.get(), kKey.data(), kKey.size(), nullptr) != 1 ||
      !add(BytesOf(previous)) || !add(frame) ||
      EVP_MAC_final(context.get(), reinterpret_cast<uint8_t*>(checksum.data()),
                    &size, checksum.size()) != 1)
    std::abort();  // CheckCanChecksum() has passed, so this is out of memory.
  return checksum;
}

absl::Status CheckCanChecksum() {
  EVP_MAC* const algorithm = EVP_MAC_fetch(nullptr, "POLY1305", nullptr);
  EVP_MAC_free(algorithm);
  if (algorithm != nullptr) return absl::OkStatus();
  return Fail(v1::Failure::REASON_FORBIDDEN, "",
              "receipts need Poly1305, which this machine's OpenSSL is set up "
              "to refuse");
}

void Seal(FrameHead::Kind kind, uint32_t lane, Checksum& last,
          std::string& frame) {
  const auto head = std::bit_cast<uint64_t>(
      FrameHead{kind, static_cast<uint16_t>(lane),
                static_cast<uint32_t>(frame.size() - FrameHead::kBytes)});
  const std::array copies = {head, ~head};
  std::memcpy(frame.data(), copies.data(), FrameHead::kBytes);
  last = ChecksumOf(last, frame);
  frame.append(last.data(), last.size());
}

}  // namespace readonce::workers
