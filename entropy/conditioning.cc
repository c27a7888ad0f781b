#include "entropy/conditioning.h"

#include <cmath>
#include <utility>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "entropy/health/tested_reader.h"
#include "entropy/sha256.h"
#include "entropy/status_macros.h"

namespace readonce::entropy {
namespace {

constexpr double kLeastDeclaredEntropy = 0.001;
// Peres's extractor needs no figure for the min-entropy of a bit, but the
// health tests of its input do. This one admits bits that are 98.9% ones, or
// zeros.
constexpr double kLeastPeresEntropy = 1.0 / 64;
// The extractor takes this many bytes at a time, and recurses this deep.
constexpr size_t kPeresBytes = 128;
constexpr int kPeresDepth = 7;
// A hash takes in this many more bits of min-entropy than it gives out. That is
// SP 800-90C's margin for calling its output full entropy.
constexpr int kSpareEntropy = 64;

// Peres's iteration of von Neumann's trick. Given their lengths, the unequal
// pairs' first bits, the pairs' parities and the equal pairs' values are
// independent, and each is again a run of independent, equally biased bits.
void Peres(const std::vector<bool>& bits, int depth, BitPacker& packer,
           std::vector<uint8_t>& output) {
  if (depth == 0 || bits.size() < 2) return;
  std::vector<bool> parities;
  std::vector<bool> equals;
  for (size_t i = 0; i + 1 < bits.size(); i += 2) {
    parities.push_back(bits[i] != bits[i + 1]);
    if (parities.back()) {
      packer.Add(bits[i] ? 1 : 0, 1, output);
    } else {
      equals.push_back(bits[i]);
    }
  }
  Peres(parities, depth - 1, packer, output);
  Peres(equals, depth - 1, packer, output);
}

// Turns each whole unit of input into output. A last, short unit is dropped.
class UnitReader : public PieceReader {
 public:
  UnitReader(std::unique_ptr<ByteReader> input, size_t unit_bytes,
             std::shared_ptr<SourceRecord> record)
      : input_(std::move(input)),
        unit_(unit_bytes),
        record_(std::move(record)) {}

 private:
  virtual void Convert(std::span<const uint8_t> unit,
                       std::vector<uint8_t>& output) = 0;

  absl::StatusOr<bool> NextPiece(std::vector<uint8_t>& piece, size_t /*wanted*/,
                                 Waiter& waiter) final {
    RO_ASSIGN_OR_RETURN(const size_t filled, ReadFully(*input_, unit_, waiter));
    if (filled < unit_.size()) return false;
    Convert(unit_, piece);
    bytes_in_ += static_cast<double>(filled);
    bytes_out_ += static_cast<double>(piece.size());
    record_->Update([&](SourceRecord::Facts& facts) {
      facts.bytes_per_output_byte = bytes_in_ / std::max(bytes_out_, 1.0);
    });
    return true;
  }

  std::unique_ptr<ByteReader> input_;
  std::vector<uint8_t> unit_;
  std::shared_ptr<SourceRecord> record_;
  double bytes_in_ = 0;
  double bytes_out_ = 0;
};

class PeresReader final : public UnitReader {
 public:
  using UnitReader::UnitReader;

 private:
  void Convert(std::span<const uint8_t> unit,
               std::vector<uint8_t>& output) override {
    std::vector<bool> bits;
    for (const uint8_t byte : unit) {
      for (int place = 7; place >= 0; --place) {
        bits.push_back((byte >> place & 1) != 0);
      }
    }
    Peres(bits, kPeresDepth, packer_, output);
  }

  BitPacker packer_;
};

class HashReader final : public UnitReader {
 public:
  using UnitReader::UnitReader;

 private:
  void Convert(std::span<const uint8_t> unit,
               std::vector<uint8_t>& output) override {
    const Digest digest = Sha256(unit.data(), unit.size());
    output.assign(digest.begin(), digest.end());
  }
};

}  // namespace

absl::StatusOr<Conditioning> Conditioning::Parse(const std::string& text) {
  Conditioning conditioning;
  if (text.empty() || text == "none") return conditioning;
  if (text == "peres") {
    conditioning.kind_ = Kind::kPeres;
    conditioning.entropy_per_bit_ = kLeastPeresEntropy;
    return conditioning;
  }
  absl::string_view declared = text;
  double& entropy = conditioning.entropy_per_bit_;
  if (absl::ConsumePrefix(&declared, "sha256:") &&
      absl::SimpleAtod(declared, &entropy) &&
      entropy >= kLeastDeclaredEntropy && entropy <= 1) {
    conditioning.kind_ = Kind::kSha256;
    return conditioning;
  }
  return absl::InvalidArgumentError(absl::StrCat(
      "`condition` must be peres or sha256:H, where H is the min-entropy per "
      "input bit, from ",
      kLeastDeclaredEntropy, " to 1; got '", text, "'"));
}

Claim Conditioning::input_claim() const {
  return {entropy_per_bit_, kind_ == Kind::kPeres};
}

size_t Conditioning::HashedBytes() const {
  return static_cast<size_t>(
      std::ceil((256 + kSpareEntropy) / (8 * entropy_per_bit_)));
}

std::string Conditioning::Describe() const {
  if (none()) return "";
  if (kind_ == Kind::kPeres) return "conditioned by Peres's extractor";
  return absl::StrCat("conditioned by SHA-256 at ", entropy_per_bit_,
                      " bits of min-entropy a bit: ", HashedBytes(),
                      " bytes in for 32 out");
}

std::unique_ptr<ByteReader> Conditioning::Apply(
    std::unique_ptr<ByteReader> input,
    std::shared_ptr<SourceRecord> record) const {
  if (none()) return input;
  record->Note(Describe());
  if (kind_ == Kind::kPeres) {
    return std::make_unique<PeresReader>(std::move(input), kPeresBytes,
                                         std::move(record));
  }
  return std::make_unique<HashReader>(std::move(input), HashedBytes(),
                                      std::move(record));
}

std::unique_ptr<ByteReader> Conditioning::ApplyAndTest(
    std::unique_ptr<ByteReader> input,
    const std::shared_ptr<SourceRecord>& record) const {
  std::unique_ptr<ByteReader> output = Apply(std::move(input), record);
  // A hash passes any test whatever went in, so testing it would prove nothing.
  if (kind_ != Kind::kPeres) return output;
  return std::make_unique<TestedReader>(std::move(output), Claim{},
                                        RepeatFinder::Depth::kQuick, record);
}

}  // namespace readonce::entropy
