// SHA-256 of a buffer, through OpenSSL.
#ifndef READONCE_ENTROPY_SHA256_H_
#define READONCE_ENTROPY_SHA256_H_

#include <openssl/evp.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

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

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_SHA256_H_
