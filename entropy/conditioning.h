#ifndef READONCE_ENTROPY_CONDITIONING_H_
#define READONCE_ENTROPY_CONDITIONING_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "entropy/byte_reader.h"
#include "entropy/health/monitor.h"
#include "entropy/source_record.h"

namespace readonce::entropy {

// How imperfect bits are turned into fair ones, if the user asks for it.
class Conditioning {
 public:
  // None.
  Conditioning() = default;
  // "", "none", "peres" or "sha256:H".
  static absl::StatusOr<Conditioning> Parse(const std::string& text);

  bool none() const { return kind_ == Kind::kNone; }
  // What the input must be for the output to be fair.
  Claim input_claim() const;
  // For users: what is done to their bits. Empty if nothing.
  std::string Describe() const;

  // The conditioned bytes. Reads only as far ahead as one unit of output needs.
  std::unique_ptr<ByteReader> Apply(std::unique_ptr<ByteReader> input,
                                    std::shared_ptr<SourceRecord> record) const;
  // Apply(), then the health tests on what comes out.
  std::unique_ptr<ByteReader> ApplyAndTest(
      std::unique_ptr<ByteReader> input,
      const std::shared_ptr<SourceRecord>& record) const;

 private:
  enum class Kind { kNone, kPeres, kSha256 };

  size_t HashedBytes() const;

  Kind kind_ = Kind::kNone;
  double entropy_per_bit_ = 1;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_CONDITIONING_H_
