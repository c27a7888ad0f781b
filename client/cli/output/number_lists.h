// Formats lists of numbers quickly, for the CSV and JSON writers.
#ifndef READONCE_CLIENT_CLI_OUTPUT_NUMBER_LISTS_H_
#define READONCE_CLIENT_CLI_OUTPUT_NUMBER_LISTS_H_

#include <array>
#include <charconv>
#include <string>
#include <type_traits>

namespace readonce::cli {

inline constexpr std::array kAxes = {"x", "y", "z"};

// Appends the numbers with commas between them, each in the shortest form that
// reads back exactly.
template <typename List>
void AppendList(const List& list, std::string& text) {
  constexpr size_t kWidest =
      std::is_integral_v<typename List::value_type> ? 12 : 25;
  const size_t start = text.size();
  text.resize(start + kWidest * list.size());
  char* next = text.data() + start;
  for (const auto number : list) {
    next = std::to_chars(next, next + kWidest, number).ptr;
    *next++ = ',';
  }
  text.resize(next - text.data() - (list.empty() ? 0 : 1));
}

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_OUTPUT_NUMBER_LISTS_H_
