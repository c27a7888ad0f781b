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

// In Unicode's composed form (NFC), so that equal text is equal bytes.
std::string NormalName(absl::string_view name);
// Without case, and with single spaces.
std::string FoldedName(absl::string_view name);
// Without case, spaces or punctuation, nor the X that R puts before a digit.
std::string BareName(absl::string_view name);

// Whether its BareName() is among `usual`.
bool IsOneOf(absl::string_view name,
             std::initializer_list<absl::string_view> usual);

// Whether they are `first`, `first` + 1, and so on, each after `prefix`.
bool CountFrom(uint32_t first, Names names, absl::string_view prefix = "");
// What pandas and R put where there are no names: 0, 1, ... or 1, 2, ... or V1,
// V2, ...
bool ArePlaceholders(Names names);

struct NameMatch {
  // For each wanted name, its place among the given ones.
  std::vector<uint32_t> places;
  // If some were matched only without case or punctuation: a pair of those.
  std::string loosely;
};

// One to one, or not at all.
std::optional<NameMatch> MatchNames(Names wanted, Names given);
// Why MatchNames() failed, as in "has no entry named sleep".
std::string Mismatch(Names wanted, Names given);

// Such as "a, b, c, ...".
std::string SomeOf(Names names);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_NAMES_H_
