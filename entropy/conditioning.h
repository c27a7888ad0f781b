// Conditioning turns imperfect bits into fewer fair ones, by Peres's extractor
// or by SHA-256. It is applied only if the user asks for it.
#ifndef READONCE_ENTROPY_CONDITIONING_H_
#define READONCE_ENTROPY_CONDITIONING_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "entropy/byte_reader.h"
#include "entropy/health/monitor.h"
#include "entropy/source_record.h"

namespace readonce::entropy {

class Conditioning {
 public:
  // The default leaves the bits as they are.
  Conditioning() = default;
  // Accepts "", "none", "peres" or "sha256:H", where H is the min-entropy of an
  // input bit.
  static absl::StatusOr<Conditioning> Parse(const std::string& text);

  bool none() const { return kind_ == Kind::kNone; }
  // What the input must be for the output to be fair.
  Claim input_claim() const;
  // Tells users what is done to their bits. The text is empty if nothing is.
  std::string Describe() const;

  // Returns a reader of the conditioned bytes. It reads only as far ahead as
  // one unit of output needs.
  std::unique_ptr<ByteReader> Apply(std::unique_ptr<ByteReader> input,
                                    std::shared_ptr<SourceRecord> record) const;
  // Like Apply(), but the output of Peres's extractor also goes through the
  // health tests. A hash's output does not.
  std::unique_ptr<ByteReader> ApplyAndTest(
      std::unique_ptr<ByteReader> input,
      const std::shared_ptr<SourceRecord>& record) const;

 private:
  enum class Kind { kNone, kPeres, kSha256 };

  // How many input bytes go into each hash.
  size_t HashedBytes() const;

  Kind kind_ = Kind::kNone;
  double entropy_per_bit_ = 1;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_CONDITIONING_H_
