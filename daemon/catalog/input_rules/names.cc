#include "daemon/catalog/input_rules/names.h"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace readonce::catalog {
namespace {

bool IsAscii(absl::string_view text) {
  return std::all_of(text.begin(), text.end(), absl::ascii_isascii);
}

// Text that is not UTF-8 stays as it is.
std::string Composed(absl::string_view text, int options) {
  utf8proc_uint8_t* bytes = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                   static_cast<utf8proc_ssize_t>(text.size()), &bytes,
                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE |
                                                  UTF8PROC_COMPOSE | options));
  const std::unique_ptr<void, void (*)(void*)> owner(bytes, std::free);
  return size < 0 ? std::string(text) : std::string(bytes, bytes + size);
}

using Spelling = std::string (*)(absl::string_view);

std::optional<std::vector<uint32_t>> PlacesBy(Spelling spell, Names wanted,
                                              Names given) {
  std::unordered_map<std::string, uint32_t> unmatched;
  for (uint32_t i = 0; i < given.size(); ++i)
    unmatched.emplace(spell(given[i]), i);
  std::vector<uint32_t> places;
  for (const std::string& name : wanted) {
    const auto found = unmatched.extract(spell(name));
    if (found.empty()) return std::nullopt;
    places.push_back(found.mapped());
  }
  return places;
}

}  // namespace

std::string NormalName(absl::string_view name) {
  return IsAscii(name) ? std::string(name) : Composed(name, 0);
}

std::string FoldedName(absl::string_view name) {
  std::string folded =
      IsAscii(name) ? absl::AsciiStrToLower(name)
                    : Composed(name, UTF8PROC_CASEFOLD | UTF8PROC_COMPAT |
                                         UTF8PROC_IGNORE);
  absl::RemoveExtraAsciiWhitespace(&folded);
  return folded;
}

std::string BareName(absl::string_view name) {
  std::string bare = FoldedName(name);
  std::erase_if(bare, [](char c) {
    return absl::ascii_ispunct(c) || absl::ascii_isspace(c);
  });
  if (bare.size() > 1 && bare[0] == 'x' && absl::ascii_isdigit(bare[1]))
    bare.erase(0, 1);
  return bare;
}

bool IsOneOf(absl::string_view name,
             std::initializer_list<absl::string_view> usual) {
  return std::find(usual.begin(), usual.end(), BareName(name)) != usual.end();
}

bool CountFrom(uint32_t first, Names names, absl::string_view prefix) {
  for (size_t i = 0; i < names.size(); ++i) {
    if (names[i] != absl::StrCat(prefix, first + i)) return false;
  }
  return true;
}

bool ArePlaceholders(Names names) {
  return CountFrom(0, names) || CountFrom(1, names) ||
         CountFrom(1, names, "V") || CountFrom(1, names, "X");
}

std::optional<NameMatch> MatchNames(Names wanted, Names given) {
  if (wanted.size() != given.size()) return std::nullopt;
  NameMatch match;
  // Identical lists match in order, even if some names repeat.
  if (std::equal(wanted.begin(), wanted.end(), given.begin())) {
    match.places.resize(wanted.size());
    std::iota(match.places.begin(), match.places.end(), 0);
    return match;
  }
  for (const Spelling spell : {NormalName, FoldedName, BareName}) {
    auto places = PlacesBy(spell, wanted, given);
    if (!places) continue;
    match.places = *std::move(places);
    for (size_t i = 0; i < wanted.size() && match.loosely.empty(); ++i) {
      if (const std::string& other = given[match.places[i]];
          NormalName(wanted[i]) != NormalName(other))
        match.loosely =
            absl::StrCat("'", other, "' is taken for '", wanted[i], "'");
    }
    return match;
  }
  return std::nullopt;
}

std::string Mismatch(Names wanted, Names given) {
  std::unordered_set<std::string> there;
  for (const std::string& name : given) {
    if (!there.insert(NormalName(name)).second)
      return absl::StrCat("has several entries named ", name);
  }
  for (const std::string& name : wanted) {
    if (there.erase(NormalName(name)) == 0)
      return absl::StrCat("has no entry named ", name, " (it has ",
                          SomeOf(given), ")");
  }
  return absl::StrCat("has names besides ", SomeOf(wanted));
}

std::string SomeOf(Names names) {
  constexpr size_t kMostListed = 8;
  return absl::StrCat(
      absl::StrJoin(names.first(std::min(names.size(), kMostListed)), ", "),
      names.size() > kMostListed ? ", ..." : "");
}

}  // namespace readonce::catalog
