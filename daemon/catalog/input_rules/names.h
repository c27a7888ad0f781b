// The one set of rules by which names of vertices, states and types are
// matched.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_NAMES_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_NAMES_H_

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"

namespace readonce::catalog {

using Names = std::span<const std::string>;

// Returns the name in Unicode's composed form (NFC), so that equal text has
// equal bytes.
std::string NormalName(absl::string_view name);
// Returns the name with its case folded and its extra spaces removed.
std::string FoldedName(absl::string_view name);
// Returns FoldedName() without any spaces or punctuation, and without the X
// that R puts before a leading digit.
std::string BareName(absl::string_view name);

// Whether BareName(name) is among `usual`.
bool IsOneOf(absl::string_view name,
             std::initializer_list<absl::string_view> usual);

// Whether the names are `first`, `first` + 1, and so on, each after `prefix`.
bool CountFrom(uint32_t first, Names names, absl::string_view prefix = "");
// Whether the names are only what pandas or R make up when there are none: 0,
// 1, ... or 1, 2, ... or V1, V2, ... or X1, X2, ... An empty list counts too.
bool ArePlaceholders(Names names);

struct NameMatch {
  // For each wanted name, this has its index among the given ones.
  std::vector<uint32_t> places;
  // If some names matched only when case or punctuation was ignored, this
  // describes one such pair, for a warning. Otherwise it is empty.
  std::string loosely;
};

// Pairs each wanted name with a different given one. Returns nothing unless
// every name on both sides is paired.
std::optional<NameMatch> MatchNames(Names wanted, Names given);
// Says why MatchNames() failed, as in "has no entry named sleep".
std::string Mismatch(Names wanted, Names given);

// Lists the first few names for a message, as in "a, b, c, ...".
std::string SomeOf(Names names);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_NAMES_H_
