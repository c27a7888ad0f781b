#include "client/cli/pictures/lettering.h"

#include <algorithm>
#include <boost/locale/encoding_utf.hpp>
#include <cstdint>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "daemon/program/log.h"
#include "entropy/formats/utf8.h"

namespace readonce::cli {
namespace {

bool IsTroublesome(uint32_t code) {
  return (code >= 0x80 && code <= 0x9f) ||      // Controls.
         (code >= 0x2028 && code <= 0x202e) ||  // Line ends and directions.
         (code >= 0x2066 && code <= 0x2069) ||  // Directions.
         (code >= 0xfdd0 && code <= 0xfdef) ||  // These two are noncharacters.
         (code & 0xfffe) == 0xfffe;
}

// Splits the text into characters, with an escape in place of each troublesome
// one.
std::vector<std::string> LegibleCharacters(const std::string& text) {
  std::vector<std::string> characters;
  for (const char byte : text) {
    const bool continues = (byte & 0xc0) == 0x80 && !characters.empty() &&
                           !absl::ascii_isascii(characters.back()[0]);
    if (!continues) characters.emplace_back();
    characters.back() += byte;
  }
  for (std::string& character : characters) {
    if (!entropy::IsUtf8(character)) {
      character = "\ufffd";
    } else if (const uint32_t code =
                   boost::locale::conv::utf_to_utf<char32_t>(character)[0];
               IsTroublesome(code)) {
      character = absl::StrFormat("\\u%04x", code);
    } else {
      character = program::Printable(character);
    }
  }
  return characters;
}

// Returns roughly the character's width in DejaVu Sans, as a share of the font
// size.
double CharacterWidth(const std::string& character) {
  if (character.size() > 1) {
    if (character[0] == '\\') return 0.6 * character.size();
    // Two bytes hold the European alphabets.
    return character.size() == 2 ? 0.7 : 1;
  }
  const char c = character[0];
  if (absl::StrContains(" .,:;'|/\\ijlIJ", c)) return 0.32;
  if (absl::StrContains("!\"()-[]frt", c)) return 0.41;
  if (absl::StrContains("%@mMW", c)) return 1;
  if (absl::StrContains("#&+<=>^w~", c)) return 0.84;
  return absl::ascii_isupper(c) ? 0.75 : 0.64;
}

}  // namespace

std::string Legible(const std::string& text) {
  return absl::StrJoin(LegibleCharacters(text), "");
}

double TextWidth(const std::string& text, double size) {
  double width = 0;
  for (const std::string& character : LegibleCharacters(text))
    width += size * CharacterWidth(character);
  return width;
}

std::string Abridged(const std::string& text, double width) {
  if (TextWidth(text, kSmallPrint) <= width) return Legible(text);
  // Long names often differ only in how they end, so both ends stay.
  const std::vector<std::string> characters = LegibleCharacters(text);
  auto head_end = characters.begin();
  auto tail = characters.end();
  double room = width / kSmallPrint - CharacterWidth("…");
  for (bool at_head = true; head_end != tail; at_head = !at_head) {
    room -= CharacterWidth(at_head ? *head_end : *(tail - 1));
    if (room < 0) break;
    if (at_head) {
      ++head_end;
    } else {
      --tail;
    }
  }
  return absl::StrCat(absl::StrJoin(characters.begin(), head_end, ""), "…",
                      absl::StrJoin(tail, characters.end(), ""));
}

std::string Numeral(double number, int digits) {
  // Adding 0 turns -0 into 0.
  return absl::StrReplaceAll(absl::StrFormat("%.*g", digits, number + 0.0),
                             {{"-", "−"}});
}

std::string Counted(size_t count, const std::string& one,
                    const std::string& several) {
  return absl::StrCat(count, " ", count == 1 ? one : several);
}

}  // namespace readonce::cli
