#include "daemon/service/request_gate.h"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <utility>

#include "absl/strings/str_cat.h"
#include "daemon/workers/policy.h"
#include "entropy/status_macros.h"

namespace readonce::service {
namespace {

// HTTP/2 lets a stream send this much unasked, so refusing less saves nothing.
constexpr size_t kSmallRequest = 64 << 10;
// The pause between looks is shortest while bytes are arriving, since loopback
// brings about a megabyte in a millisecond. Otherwise it doubles, up to the
// longest.
constexpr std::chrono::milliseconds kShortestPause(1);
constexpr std::chrono::milliseconds kLongestPause(16);
// After one of a peer's reads breaks off, its others get this long to finish.
constexpr std::chrono::seconds kLongestDoubt(30);

// The first byte tells. Read as a Protobuf tag, gzip's would have the invalid
// wire type 7, and zlib's would be field 15, which no request has.
bool IsCompressed(const std::string& message) {
  return !message.empty() && (message[0] == 0x1f || message[0] == 0x78);
}

// Decompresses `message` into `inflated`, or only measures it if that is null.
// Returns the inflated size, but stops soon after that has passed `most`.
absl::StatusOr<size_t> Inflate(std::string& message, size_t most,
                               std::string* inflated) {
  constexpr int kEitherHeader = 32;
  z_stream stream{};
  stream.next_in = reinterpret_cast<Bytef*>(message.data());
  stream.avail_in = static_cast<uInt>(message.size());
  int result = inflateInit2(&stream, MAX_WBITS + kEitherHeader);
  while (result == Z_OK && stream.total_out <= most) {
    std::array<char, 16 << 10> piece{};
    stream.next_out = reinterpret_cast<Bytef*>(piece.data());
    stream.avail_out = piece.size();
    result = inflate(&stream, Z_NO_FLUSH);
    if (inflated != nullptr)
      inflated->append(piece.data(), piece.size() - stream.avail_out);
  }
  inflateEnd(&stream);
  if (stream.total_out > most ||
      (result == Z_STREAM_END && stream.avail_in == 0))
    return stream.total_out;
  return readonce::Invalid(
      "",
      "the request is damaged, or compressed with neither gzip nor deflate");
}

}  // namespace

RequestGate::RequestGate(Connections& connections, const v1::Limits& limits)
    : connections_(connections) {
  SetLimits(limits);
  thread_ = std::jthread([this] { Watch(); });
}

RequestGate::~RequestGate() {
  const std::lock_guard lock(mutex_);
  closing_ = true;
  changed_.notify_one();
}

void RequestGate::SetLimits(const v1::Limits& limits) {
  most_bytes_ = limits.request_bytes();
  most_in_all_ = limits.total_request_bytes();
  admitted_.SetLimit(limits.total_request_bytes());
}

RequestGate::Ticket RequestGate::Expect(Connections::Peer peer, Refuse refuse) {
  const std::lock_guard lock(mutex_);
  if (reads_.empty()) changed_.notify_one();
  reads_[peer].by_number[++tickets_] = std::move(refuse);
  return {peer, tickets_};
}

bool RequestGate::Arrived(Ticket ticket, std::optional<size_t> bytes) {
  const std::lock_guard lock(mutex_);
  const auto found = reads_.find(ticket.peer);
  if (found == reads_.end() ||
      found->second.by_number.erase(ticket.number) == 0)
    return false;
  Reads& reads = found->second;
  reads.bytes -= std::min<uint64_t>(bytes.value_or(0), reads.bytes);
  if (!bytes && reads.bytes > kSmallRequest && reads.broken++ == 0)
    reads.deadline = entropy::Clock::now() + kLongestDoubt;
  if (reads.by_number.empty()) reads_.erase(found);
  return true;
}

absl::Status RequestGate::CheckSize(size_t bytes) const {
  return bytes > most_bytes_ ? TooLarge() : absl::OkStatus();
}

absl::StatusOr<workers::Quota::Share> RequestGate::Admit(std::string& message) {
  const bool compressed = IsCompressed(message);
  size_t size = message.size();
  // Inflate it first only to measure it, so that no memory is spent on a
  // request that is refused.
  if (compressed) {
    RO_ASSIGN_OR_RETURN(size, Inflate(message, most_bytes_, nullptr));
  }
  RO_RETURN_IF_ERROR(CheckSize(size));
  workers::Quota::Share share = admitted_.Take(size);
  if (share == nullptr && size > kSmallRequest) return TooMany();
  if (compressed) {
    std::string inflated;
    inflated.reserve(size);
    RO_RETURN_IF_ERROR(Inflate(message, size, &inflated).status());
    message.swap(inflated);
  }
  return share;
}

void RequestGate::Watch() {
  std::unique_lock lock(mutex_);
  for (auto pause = kShortestPause; !closing_;) {
    if (reads_.empty()) pause = kShortestPause;
    changed_.wait(lock, [this] { return closing_ || !reads_.empty(); });
    changed_.wait_for(lock, pause, [this] { return closing_; });
    bool busy = false;
    const auto refusals = Look(busy);
    pause = busy ? kShortestPause : std::min(2 * pause, kLongestPause);
    lock.unlock();
    for (const auto& refuse : refusals) refuse();
    lock.lock();
  }
}

std::vector<std::function<void()>> RequestGate::Look(bool& busy) {
  std::vector<Reads*> by_size;
  for (auto& [peer, reads] : reads_) {
    const uint64_t counter =
        std::max(connections_.BytesFrom(peer), reads.counter);
    const uint64_t more = counter - std::exchange(reads.counter, counter);
    busy = busy || more > 0;
    if (reads.slow_up_to > 0) reads.bytes += more;
    by_size.push_back(&reads);
  }
  // The largest come first, since they are likely nearest their end, and so
  // they get to finish.
  std::sort(by_size.begin(), by_size.end(),
            [](const Reads* a, const Reads* b) { return a->bytes > b->bytes; });

  // HTTP/2 and TLS add a little to each message.
  const auto framed = [](uint64_t bytes) {
    return bytes + bytes / 64 + kSmallRequest;
  };
  std::vector<std::function<void()>> refusals;
  uint64_t in_all = admitted_.in_use();
  for (Reads* reads : by_size) {
    auto& waiting = reads->by_number;
    const uint64_t senders = waiting.size() + reads->broken;
    const bool too_large = reads->bytes > senders * framed(most_bytes_);
    const bool too_many = reads->bytes > kSmallRequest &&
                          (in_all + reads->bytes > framed(most_in_all_) ||
                           entropy::Clock::now() > reads->deadline);
    if (too_large || too_many) {
      const auto quick = waiting.upper_bound(reads->slow_up_to);
      for (auto read = waiting.begin(); read != quick; ++read)
        refusals.emplace_back(std::bind_front(
            std::move(read->second), too_large ? TooLarge() : TooMany()));
      waiting.erase(waiting.begin(), quick);
      reads->bytes = reads->broken = 0;
      reads->deadline = entropy::Waiter::kNever;
    }
    in_all += reads->bytes;
    reads->slow_up_to = tickets_;
  }
  std::erase_if(
      reads_, [](const auto& entry) { return entry.second.by_number.empty(); });
  return refusals;
}

absl::Status RequestGate::TooLarge() const {
  return workers::BeyondLimit("request_bytes", "a request may have at most ",
                              most_bytes_.load(), " bytes");
}

absl::Status RequestGate::TooMany() const {
  return workers::BeyondLimit(
      "total_request_bytes", "the requests in progress may have at most ",
      most_in_all_.load(), " bytes in all; try again later");
}

}  // namespace readonce::service
