#include "client/cli/readers/input_file.h"

#include <fcntl.h>
#include <iconv.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <optional>

#include "absl/strings/ascii.h"
#include "entropy/file.h"
#include "entropy/formats/text_encoding.h"
#include "entropy/formats/utf8.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

constexpr size_t kMostFileBytes = size_t{1} << 30;
constexpr size_t kSampleBytes = 1 << 16;

std::span<const uint8_t> BytesOf(absl::string_view text) {
  return {reinterpret_cast<const uint8_t*>(text.data()), text.size()};
}

// Returns a decoder, or nothing if the contents are not text. Long names in a
// non-Latin script leave little ASCII but the separators, so a second try asks
// for only 2%. Nearly any data passes that test as UTF-16, so then UTF-16 needs
// a byte order mark.
std::optional<entropy::TextDecoder> DecoderFor(absl::string_view contents) {
  const auto sample = BytesOf(contents.substr(0, kSampleBytes));
  if (auto decoder = entropy::TextDecoder::Detect(sample, /*least_ascii=*/0.2))
    return decoder;
  const auto decoder =
      entropy::TextDecoder::Detect(sample, /*least_ascii=*/0.02);
  const bool has_mark = contents.substr(0, 2) == "\xff\xfe" ||
                        contents.substr(0, 2) == "\xfe\xff";
  return decoder && (has_mark || decoder->name().empty()) ? decoder
                                                          : std::nullopt;
}

// Converts to UTF-8, or returns nothing if there is no such encoding. A byte
// that the encoding lacks becomes '?'.
std::optional<std::string> FromCodePage(std::string text,
                                        const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) return std::nullopt;
  std::string result(4 * text.size(), '\0');
  char* in = text.data();
  char* out = result.data();
  size_t in_left = text.size();
  size_t out_left = result.size();
  while (iconv(converter, &in, &in_left, &out, &out_left) ==
             static_cast<size_t>(-1) &&
         in_left > 0 && out_left > 0) {
    *out++ = '?';
    ++in;
    --in_left;
    --out_left;
  }
  iconv_close(converter);
  result.resize(result.size() - out_left);
  return result;
}

bool IsHigh(char c) { return !absl::ascii_isascii(c); }

// Reads the bytes that are not valid UTF-8 as Windows-1252. The rest is left
// alone, so that one stray byte garbles nothing else.
std::string GuessCodePage(const std::string& text, Remarks& remarks) {
  namespace utf = boost::locale::utf;
  std::array<std::string, 256> western;
  for (int byte = 0x80; byte < 0x100; ++byte)
    western[byte] =
        FromCodePage({static_cast<char>(byte)}, "WINDOWS-1252").value_or("?");
  std::string result;
  size_t first_legacy = 0;  // These two are line numbers.
  size_t first_foreign = 0;
  bool has_utf8 = false;
  int high_in_a_row = 0;
  for (auto at = text.begin(); at != text.end();) {
    auto end = at;
    const utf::code_point code = utf::utf_traits<char>::decode(end, text.end());
    if (code != utf::illegal && code != utf::incomplete) {
      has_utf8 |= IsHigh(*at);
      high_in_a_row = IsHigh(*at) ? high_in_a_row : 0;
      result.append(std::exchange(at, end), end);
      continue;
    }
    if (first_legacy == 0) first_legacy = LineAt(text, at - text.begin());
    // Three such bytes in a row suggest another code page, since Western words
    // hardly ever have three letters beyond ASCII together.
    if (++high_in_a_row == 3 && first_foreign == 0)
      first_foreign = LineAt(text, at - text.begin());
    result += western[static_cast<uint8_t>(*at++)];
  }
  const std::string said =
      absl::StrCat("line ", first_foreign > 0 ? first_foreign : first_legacy,
                   " is not UTF-8, and is read as Windows-1252");
  if (first_foreign > 0) {
    remarks.Warn(said +
                 ", which seems to garble it; name the code "
                 "page, as in --encoding windows-1251");
  } else if (has_utf8) {
    remarks.Warn(said +
                 ", though other text in it is; save the whole "
                 "file in one encoding");
  } else {
    remarks.Note(said + "; for another code page, give --encoding");
  }
  return result;
}

}  // namespace

std::optional<std::string> InputFile::Sibling(
    const std::string& other_extension) const {
  const std::filesystem::path other =
      std::filesystem::path(path).replace_extension(other_extension);
  std::error_code absent;
  if (!is_on_disk || !std::filesystem::exists(other, absent))
    return std::nullopt;
  return other.string();
}

absl::StatusOr<InputFile> InputFile::Load(const std::string& path,
                                          const std::string& encoding,
                                          Remarks& remarks) {
  InputFile input;
  input.path = path;
  input.extension =
      absl::AsciiStrToLower(std::filesystem::path(path).extension().string());
  std::error_code absent;
  if (path != "-" && std::filesystem::is_directory(path, absent)) {
    input.is_on_disk = true;
    return input;
  }
  input.is_on_disk =
      path != "-" && std::filesystem::is_regular_file(path, absent);
  const entropy::File file(path == "-"
                               ? dup(STDIN_FILENO)
                               : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  const auto unreadable = [&] {
    return BadFile("cannot read ", path, ": ", entropy::ErrorText());
  };
  if (!file.is_open()) return unreadable();
  if (input.is_on_disk) {
    input.contents.resize(kSampleBytes);
    const ssize_t size =
        pread(file.descriptor(), input.contents.data(), kSampleBytes, 0);
    if (size < 0) return unreadable();
    input.contents.resize(size);
    if (size > 0 && !DecoderFor(input.contents)) return input;
    input.contents.clear();
    const uintmax_t bytes = std::filesystem::file_size(path, absent);
    if (bytes > kMostFileBytes)
      return BadFile(path,
                     ": a text file may have at most 1 GiB; give a part of it");
    input.contents.reserve(bytes);
  }
  if (!file.ReadAll(input.contents, kMostFileBytes)) return unreadable();
  std::optional<entropy::TextDecoder> decoder = DecoderFor(input.contents);
  input.is_text = decoder || input.contents.empty();
  if (!decoder || decoder->LeavesAlone(BytesOf(input.contents))) return input;

  if (!encoding.empty() && decoder->name().empty() &&
      !entropy::IsUtf8(input.contents)) {
    std::optional<std::string> converted =
        FromCodePage(input.contents, encoding.c_str());
    if (!converted)
      return BadFile("--encoding must be one that 'iconv -l' lists; got '",
                     encoding, "'");
    input.contents = *std::move(converted);
  }
  std::string text;
  text.reserve(input.contents.size());
  decoder->Decode(BytesOf(input.contents), text);
  input.contents = std::ranges::any_of(text, IsHigh) && !entropy::IsUtf8(text)
                       ? GuessCodePage(text, remarks)
                       : std::move(text);
  return input;
}

size_t LineAt(absl::string_view text, size_t offset) {
  text = text.substr(0, offset);
  return 1 + std::ranges::count(text, '\n');
}

}  // namespace readonce::cli
