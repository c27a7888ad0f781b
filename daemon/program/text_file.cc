#include "daemon/program/text_file.h"

#include <fcntl.h>

#include <span>

#include "absl/strings/str_cat.h"
#include "entropy/file.h"
#include "entropy/formats/text_encoding.h"

namespace readonce::program {
namespace {

constexpr size_t kMaxFileBytes = size_t{1} << 30;
constexpr size_t kSampleBytes = 1 << 16;

}  // namespace

absl::StatusOr<std::string> ReadTextFile(const std::string& path) {
  const entropy::File file(path == "-"
                               ? dup(STDIN_FILENO)
                               : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string saved;
  if (!file.is_open() || !file.ReadAll(saved, kMaxFileBytes)) {
    return absl::InvalidArgumentError(
        absl::StrCat("cannot read ", path, ": ", entropy::ErrorText()));
  }
  if (saved.empty()) return saved;
  const std::span bytes(reinterpret_cast<const uint8_t*>(saved.data()),
                        saved.size());
  auto decoder = entropy::TextDecoder::Detect(
      bytes.first(std::min(bytes.size(), kSampleBytes)),
      /*least_ascii=*/0.2);
  if (!decoder) {
    return absl::InvalidArgumentError(
        path + " is not a text file; save it as plain text or CSV");
  }
  std::string text;
  decoder->Decode(bytes, text);
  return text;
}

}  // namespace readonce::program
