#include "entropy/captures/ledger_format.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "entropy/sha256.h"

namespace readonce::entropy {
namespace {

constexpr absl::string_view kTitle = "readonce-ledger ";
constexpr int kVersion = 1;

std::string HexDigest(const void* data, size_t size) {
  const Digest digest = Sha256(data, size);
  return absl::BytesToHexString(
      {reinterpret_cast<const char*>(digest.data()), digest.size()});
}

std::string Seal(absl::string_view body) {
  return absl::StrCat("sha256 ", HexDigest(body.data(), body.size()), "\n");
}

bool ParseEntry(absl::string_view line, LedgerEntries& entries) {
  const std::vector<absl::string_view> fields =
      absl::StrSplit(line, absl::MaxSplits(' ', 4));
  LedgerEntry entry;
  if (fields.size() != 5 || !absl::SimpleAtoi(fields[1], &entry.spent) ||
      !absl::SimpleAtoi(fields[2], &entry.length) ||
      !absl::CUnescape(fields[4], &entry.name)) {
    return false;
  }
  if (fields[3] != "-") {
    for (const absl::string_view landmark : absl::StrSplit(fields[3], ',')) {
      uint64_t value = 0;
      if (!absl::SimpleHexAtoi(landmark, &value)) return false;
      entry.landmarks.insert(value);
    }
  }
  return entries.emplace(fields[0], std::move(entry)).second;
}

}  // namespace

uint64_t LandmarkOfId(const std::string& id) {
  uint64_t landmark = 0;
  std::from_chars(id.data(), id.data() + std::min<size_t>(id.size(), 16),
                  landmark, 16);
  return landmark;
}

std::string CaptureId(std::span<const uint8_t, kCaptureHeadBytes> head) {
  // Sorting within each word makes every byte order the same capture.
  std::array<uint8_t, kCaptureHeadBytes> sorted{};
  std::copy(head.begin(), head.end(), sorted.begin());
  for (auto* word = sorted.begin(); word != sorted.end(); word += 8) {
    std::sort(word, word + 8);
  }
  return HexDigest(sorted.data(), sorted.size());
}

std::string FormatLedger(const LedgerEntries& entries) {
  std::string text = absl::StrCat(kTitle, kVersion, "\n");
  for (const auto& [id, entry] : entries) {
    const std::string landmarks =
        absl::StrJoin(entry.landmarks, ",", [](std::string* out, uint64_t one) {
          absl::StrAppend(out, absl::Hex(one));
        });
    absl::StrAppend(&text, id, " ", entry.spent, " ", entry.length, " ",
                    landmarks.empty() ? "-" : landmarks, " ",
                    absl::CEscape(entry.name), "\n");
  }
  return text + Seal(text);
}

absl::StatusOr<LedgerEntries> ParseLedger(const std::string& text) {
  std::vector<absl::string_view> lines = absl::StrSplit(text, '\n');
  int version = 0;
  if (!absl::ConsumePrefix(lines.data(), kTitle) ||
      !absl::SimpleAtoi(lines[0], &version) || version < 1) {
    return absl::DataLossError("is corrupt: its first line is wrong");
  }
  if (version > kVersion) {
    return absl::DataLossError(absl::StrCat("has format version ", version,
                                            ", which needs a newer readonce"));
  }
  const size_t body = text.size() - std::min(text.size(), Seal("").size());
  if (lines.size() < 3 || text.substr(body) != Seal({text.data(), body})) {
    return absl::DataLossError("is corrupt: its checksum does not match");
  }
  LedgerEntries entries;
  for (size_t i = 1; i + 2 < lines.size(); ++i) {
    if (!ParseEntry(lines[i], entries)) {
      return absl::DataLossError(absl::StrCat("is corrupt in line ", i + 1));
    }
  }
  return entries;
}

}  // namespace readonce::entropy
