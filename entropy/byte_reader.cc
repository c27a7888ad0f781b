#include "entropy/byte_reader.h"

#include <algorithm>
#include <cstring>

#include "entropy/status_macros.h"

namespace readonce::entropy {

absl::StatusOr<size_t> ReadFully(ByteReader& reader, std::span<uint8_t> bytes,
                                 Waiter& waiter) {
  size_t filled = 0;
  while (filled < bytes.size()) {
    RO_ASSIGN_OR_RETURN(const size_t count,
                        reader.Read(bytes.subspan(filled), waiter));
    if (count == 0) break;
    filled += count;
  }
  return filled;
}

absl::StatusOr<uint64_t> Discard(ByteReader& reader, uint64_t count,
                                 Waiter& waiter) {
  std::vector<uint8_t> buffer(std::min<uint64_t>(count, 1 << 16));
  uint64_t dropped = 0;
  while (dropped < count) {
    if (waiter.cancelled()) return absl::CancelledError("cancelled");
    const size_t wanted = std::min<uint64_t>(count - dropped, buffer.size());
    RO_ASSIGN_OR_RETURN(const size_t read,
                        reader.Read(std::span(buffer).first(wanted), waiter));
    if (read == 0) break;
    dropped += read;
  }
  return dropped;
}

PieceReader::~PieceReader() { Wipe(); }

absl::StatusOr<size_t> PieceReader::Read(std::span<uint8_t> bytes,
                                         Waiter& waiter) {
  while (taken_ == piece_.size()) {
    piece_.clear();
    taken_ = 0;
    if (!more_.ok()) return more_.status();
    if (!*more_) return 0;
    if (waiter.cancelled()) return absl::CancelledError("cancelled");
    more_ = NextPiece(piece_, bytes.size(), waiter);
    if (!more_.ok()) Wipe();
  }
  const size_t count = std::min(bytes.size(), piece_.size() - taken_);
  std::memcpy(bytes.data(), &piece_[taken_], count);
  taken_ += count;
  return count;
}

void PieceReader::Wipe() {
  if (!piece_.empty()) explicit_bzero(piece_.data(), piece_.size());
  piece_.clear();
}

}  // namespace readonce::entropy
