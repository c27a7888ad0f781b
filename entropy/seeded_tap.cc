#include "entropy/seeded_tap.h"

#include <openssl/evp.h>

#include <algorithm>
#include <array>

#include "entropy/sha256.h"

namespace readonce::entropy {
namespace {

class SeededTap final : public Tap {
 public:
  explicit SeededTap(const Digest& key) {
    const std::array<uint8_t, 16> counter{};
    // The cipher is fetched once: looking it up is slow, and takes locks that a
    // forked child may find held.
    static EVP_CIPHER* const kAlgorithm =
        EVP_CIPHER_fetch(nullptr, "AES-256-CTR", nullptr);
    ready_ = cipher_ != nullptr && kAlgorithm != nullptr &&
             EVP_EncryptInit_ex(cipher_.get(), kAlgorithm, nullptr, key.data(),
                                counter.data()) == 1;
  }

  absl::StatusOr<size_t> Read(std::span<uint64_t> words, Waiter&) override {
    std::fill(words.begin(), words.end(), 0);
    auto* bytes = reinterpret_cast<uint8_t*>(words.data());
    int written = 0;
    if (!ready_ ||
        EVP_EncryptUpdate(cipher_.get(), bytes, &written, bytes,
                          static_cast<int>(words.size_bytes())) != 1) {
      return absl::InternalError("OpenSSL does not provide AES-256-CTR");
    }
    return words.size();
  }

 private:
  std::unique_ptr<EVP_CIPHER_CTX, decltype(&EVP_CIPHER_CTX_free)> cipher_{
      EVP_CIPHER_CTX_new(), &EVP_CIPHER_CTX_free};
  bool ready_ = false;
};

}  // namespace

std::unique_ptr<Tap> NewSeededTap(const std::string& label) {
  return std::make_unique<SeededTap>(Sha256(label.data(), label.size()));
}

}  // namespace readonce::entropy
