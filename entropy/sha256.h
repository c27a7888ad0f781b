// SHA-256 of a buffer, through OpenSSL.
#ifndef READONCE_ENTROPY_SHA256_H_
#define READONCE_ENTROPY_SHA256_H_

#include <openssl/evp.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>

namespace readonce::entropy {

using Digest = std::array<uint8_t, 32>;

inline Digest Sha256(const void* data, size_t size) {
  // The algorithm is fetched once: looking it up costs more than a short hash.
  static EVP_MD* const kAlgorithm = EVP_MD_fetch(nullptr, "SHA256", nullptr);
  Digest digest;
  if (EVP_Digest(data, size, digest.data(), nullptr, kAlgorithm, nullptr) !=
      1) {
    std::abort();  // Out of memory, or an OpenSSL without SHA-256.
  }
  return digest;
}

// The same for data that comes in pieces.
class Sha256Stream {
 public:
  Sha256Stream() {
    Require(context_ != nullptr &&
            EVP_DigestInit_ex(context_.get(), EVP_sha256(), nullptr) == 1);
  }

  void Add(const void* data, size_t size) {
    Require(EVP_DigestUpdate(context_.get(), data, size) == 1);
  }
  // Returns the digest, and begins a new one.
  Digest Finish() {
    Digest digest;
    Require(EVP_DigestFinal_ex(context_.get(), digest.data(), nullptr) == 1 &&
            EVP_DigestInit_ex(context_.get(), nullptr, nullptr) == 1);
    return digest;
  }

 private:
  static void Require(bool worked) {
    if (!worked) std::abort();
  }

  std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> context_{EVP_MD_CTX_new(),
                                                              EVP_MD_CTX_free};
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_SHA256_H_
