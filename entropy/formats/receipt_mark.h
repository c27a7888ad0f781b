// The words with which every receipt begins. A receipt holds spent bits, so no
// source may be read from one.
#ifndef READONCE_ENTROPY_FORMATS_RECEIPT_MARK_H_
#define READONCE_ENTROPY_FORMATS_RECEIPT_MARK_H_

#include "absl/strings/string_view.h"

namespace readonce::entropy {

inline constexpr absl::string_view kReceiptMark = "readonce receipt ";

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_FORMATS_RECEIPT_MARK_H_
