// Decides whether a table's cell is a number, a word or a missing value, by the
// same rules for every input file.
#ifndef READONCE_CLIENT_CLI_READERS_TABLES_CELLS_H_
#define READONCE_CLIENT_CLI_READERS_TABLES_CELLS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "client/cli/readers/input_file.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::cli {

// Parses a finite number. A comma that is still in a cell is a decimal comma.
std::optional<double> PlainNumberIn(absl::string_view cell);
// Also parses 1/3, 25%, and thousands separators that can be nothing else, as
// in 1,234.5.
std::optional<double> NumberIn(absl::string_view cell);
// This also takes -inf, for the entry of a matrix. The catalog says where that
// may stand.
std::optional<double> EntryIn(absl::string_view cell);

// Whether the text is one or more digits, and nothing else.
bool AreDigits(absl::string_view text);
// Splits the text at blanks and line ends.
std::vector<absl::string_view> WordsIn(absl::string_view text);

// Whether the cell is empty, NA, a dash or the like.
bool IsMissing(absl::string_view cell);
// Whether the cell has letters, and is not a number, a missing value or a
// spreadsheet's error such as #DIV/0!.
bool IsWord(absl::string_view cell);

// Makes a column of texts one of numbers, if all that are not empty are
// numbers.
void TakeAsNumbers(v1::Column& column);

// Words the error for a cell that is not a number.
std::string NotANumber(absl::string_view cell);

// Finds out whether a number such as 1,200 has decimals or thousands, from the
// others beside it.
class DecimalMarks {
 public:
  void Add(absl::string_view cell, uint32_t line);
  // Returns an error if NumberIn() has likely misread such a number, and adds a
  // warning if it may have.
  absl::Status Judge(Remarks& remarks) const;

 private:
  struct Mark {
    // Whether some number surely has it for its decimals.
    bool is_decimal = false;
    uint32_t doubtful_line = 0;
    std::string doubtful;
  };

  Mark comma_;
  Mark point_;
  bool has_hundreds_ = false;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_TABLES_CELLS_H_
