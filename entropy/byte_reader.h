// ByteReader is the interface of each stage on the way from a device to the
// taps: the device itself, a decoder, the health tests or a conditioner. A
// later stage owns the one before it, and pulls bytes from it.
#ifndef READONCE_ENTROPY_BYTE_READER_H_
#define READONCE_ENTROPY_BYTE_READER_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "entropy/waiter.h"

namespace readonce::entropy {

class ByteReader {
 public:
  ByteReader() = default;
  ByteReader(const ByteReader&) = delete;
  ByteReader& operator=(const ByteReader&) = delete;
  virtual ~ByteReader() = default;

  // Fills at least the first of `bytes` and returns how many it filled, or 0 at
  // the end. A device calls waiter.Yield() whenever it has made progress.
  virtual absl::StatusOr<size_t> Read(std::span<uint8_t> bytes,
                                      Waiter& waiter) = 0;
};

using ReaderOr = absl::StatusOr<std::unique_ptr<ByteReader>>;

// Fills all of `bytes` unless the reader ends first. Returns how many.
absl::StatusOr<size_t> ReadFully(ByteReader& reader, std::span<uint8_t> bytes,
                                 Waiter& waiter);

// Drops `count` bytes, or fewer if the reader ends first. Returns how many.
absl::StatusOr<uint64_t> Discard(ByteReader& reader, uint64_t count,
                                 Waiter& waiter);

// A stage that makes its output in pieces of its own size.
class PieceReader : public ByteReader {
 public:
  ~PieceReader() override;
  absl::StatusOr<size_t> Read(std::span<uint8_t> bytes, Waiter& waiter) final;

 protected:
  // Appends any number of bytes to the empty `piece`; the caller of Read() has
  // asked for `wanted`. Returns false if these are the last. After an error the
  // piece is wiped, and every later Read() gives that error.
  virtual absl::StatusOr<bool> NextPiece(std::vector<uint8_t>& piece,
                                         size_t wanted, Waiter& waiter) = 0;

 private:
  void Wipe();

  std::vector<uint8_t> piece_;
  size_t taken_ = 0;
  absl::StatusOr<bool> more_ = true;
};

// Packs bits into bytes, the first bit in the highest place.
class BitPacker {
 public:
  // Adds the lowest `count` bits of `value`, count <= 56, the highest first.
  void Add(uint64_t value, int count, std::vector<uint8_t>& bytes) {
    held_ = held_ << count | value;
    for (count_ += count; count_ >= 8; count_ -= 8) {
      bytes.push_back(static_cast<uint8_t>(held_ >> (count_ - 8)));
    }
  }

 private:
  uint64_t held_ = 0;
  int count_ = 0;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_BYTE_READER_H_
