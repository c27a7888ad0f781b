// Escapes, measures and shortens the text in pictures. Much of it comes from
// the user's files, and may hold anything.
#ifndef READONCE_CLIENT_CLI_PICTURES_LETTERING_H_
#define READONCE_CLIENT_CLI_PICTURES_LETTERING_H_

#include <string>

namespace readonce::cli {

// Font sizes, in points.
inline constexpr double kSmallPrint = 8;  // Ticks, names and keys.
inline constexpr double kLargePrint = 9;  // Titles and captions.

// A line of digits is centred on a spot if its baseline is this share of the
// font size below.
inline constexpr double kHalfDigitHeight = 0.36;

// `text` with an escape for each character that XML or cairo would refuse, or
// that could command a terminal or reorder the text around it.
std::string Legible(const std::string& text);

// Estimates the width of Legible(text). No font is consulted, so a figure is
// laid out alike on every machine.
double TextWidth(const std::string& text, double size);

// Returns Legible(text), with an ellipsis for its middle if it is wider than
// `width` in small print.
std::string Abridged(const std::string& text, double width);

// Formats a number with at most that many digits, and a true minus sign.
std::string Numeral(double number, int digits = 10);

// Writes a count with its noun, as in "1 point" or "2 points".
std::string Counted(size_t count, const std::string& one,
                    const std::string& several);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_LETTERING_H_
