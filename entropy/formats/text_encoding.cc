#include "entropy/formats/text_encoding.h"

#include <algorithm>
#include <utility>

namespace readonce::entropy {
namespace {

constexpr uint32_t kByteOrderMark = 0xfeff;
constexpr uint32_t kDosEndOfFile = 0x1a;

bool LooksLikeText(const std::string& text, double least_ascii) {
  size_t printable = 0;
  size_t control = 0;
  for (const unsigned char c : text) {
    if (c == '\n' || c == '\t' || c == '\f' || (c >= ' ' && c <= '~')) {
      ++printable;
    } else if (c < ' ') {
      ++control;
    }
  }
  return !text.empty() && 100 * control <= text.size() &&
         static_cast<double>(printable) >
             least_ascii * static_cast<double>(text.size());
}

void AppendUtf8(uint32_t code, std::string& text) {
  const int tail = code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3);
  text += static_cast<char>(0xff80 >> tail | (code >> 6 * tail & 0x3f));
  for (int i = tail - 1; i >= 0; --i) {
    text += static_cast<char>(0x80 | (code >> 6 * i & 0x3f));
  }
}

// Most of a one-byte encoding passes through unchanged, in long runs.
bool IsPlainByte(uint8_t byte) {
  return (byte < 0x80) & (byte != '\r') & (byte != kDosEndOfFile);
}

}  // namespace

// Each encoding is tried in turn. A byte-order mark is not trusted by itself,
// since random bytes can begin with one.
std::optional<TextDecoder> TextDecoder::Detect(std::span<const uint8_t> sample,
                                               double least_ascii) {
  for (const TextDecoder& candidate :
       {TextDecoder(1, false), TextDecoder(2, false), TextDecoder(2, true),
        TextDecoder(4, false), TextDecoder(4, true)}) {
    std::string text;
    TextDecoder(candidate).Decode(sample, text);
    if (LooksLikeText(text, least_ascii)) return candidate;
  }
  return std::nullopt;
}

bool TextDecoder::LeavesAlone(std::span<const uint8_t> bytes) const {
  // The compiler can take a run of fixed length a vector at a time.
  constexpr size_t kRun = 256;
  uint8_t are_plain = unit_bytes_ == 1 ? 1 : 0;
  for (; are_plain != 0 && bytes.size() >= kRun; bytes = bytes.subspan(kRun)) {
    for (size_t i = 0; i < kRun; ++i)
      are_plain &= IsPlainByte(bytes[i]) ? 1 : 0;
  }
  return are_plain != 0 && std::ranges::all_of(bytes, IsPlainByte);
}

void TextDecoder::Decode(std::span<const uint8_t> bytes, std::string& text) {
  for (size_t at = 0; at < bytes.size(); ++at) {
    if (unit_bytes_ == 1 && previous_ != '\r' && IsPlainByte(bytes[at])) {
      const size_t start = at;
      while (at + 1 < bytes.size() && IsPlainByte(bytes[at + 1])) ++at;
      text.append(reinterpret_cast<const char*>(&bytes[start]), at + 1 - start);
      previous_ = bytes[at];
      continue;
    }
    const uint32_t byte = bytes[at];
    unit_ = big_endian_ ? unit_ << 8 | byte : unit_ | byte << 8 * filled_;
    if (++filled_ == unit_bytes_) {
      AddUnit(std::exchange(unit_, 0), text);
      filled_ = 0;
    }
  }
}

void TextDecoder::AddUnit(uint32_t unit, std::string& text) {
  const uint32_t previous = std::exchange(previous_, unit);
  if (unit == '\r') {
    text += '\n';
  } else if ((unit == '\n' && previous == '\r') || unit == kDosEndOfFile ||
             unit == kByteOrderMark || unit >> 10 == 0xd800 >> 10) {
    return;
  } else if (unit_bytes_ == 1 || unit < 0x80) {
    text += static_cast<char>(unit);
  } else if (unit >> 10 == 0xdc00 >> 10) {
    AppendUtf8(0x10000 + ((previous & 0x3ff) << 10 | (unit & 0x3ff)), text);
  } else {
    AppendUtf8(unit, text);
  }
  if (unit == 0xbf && text.ends_with("\xef\xbb\xbf"))
    text.resize(text.size() - 3);
  if (unit == 0xa0 && text.ends_with("\xc2\xa0")) {  // A no-break space.
    text.replace(text.size() - 2, 2, " ");
  }
}

}  // namespace readonce::entropy
