// Checks that text is valid UTF-8, or makes it so.
#ifndef READONCE_ENTROPY_FORMATS_UTF8_H_
#define READONCE_ENTROPY_FORMATS_UTF8_H_

#include <string>

#include <boost/locale/encoding_utf.hpp>

#include "absl/strings/string_view.h"

namespace readonce::entropy {

// `text`, less any bytes that are not UTF-8.
inline std::string AsValidUtf8(absl::string_view text) {
  return boost::locale::conv::utf_to_utf<char>(text.data(),
                                               text.data() + text.size());
}

inline bool IsUtf8(absl::string_view text) {
  return AsValidUtf8(text).size() == text.size();
}

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_FORMATS_UTF8_H_
