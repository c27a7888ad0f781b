// What a table's cell holds, by the same rules for every flag.
#ifndef READONCE_CLIENT_CLI_READERS_TABLES_CELLS_H_
#define READONCE_CLIENT_CLI_READERS_TABLES_CELLS_H_

#include <cstdint>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "client/cli/readers/input_file.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::cli {

// Finite. A comma that is still in a cell is a decimal comma.
std::optional<double> PlainNumberIn(absl::string_view cell);
// Also 1/3, 25%, and thousands that can be nothing else, as in 1,234.5.
std::optional<double> NumberIn(absl::string_view cell);

// Empty, NA, a dash and the like.
bool IsMissing(absl::string_view cell);
// Neither a number, nor missing, nor what is left of a number, as #DIV/0! is.
bool IsWord(absl::string_view cell);

// Makes a column of texts one of numbers, if all that are not empty are
// numbers.
void TakeAsNumbers(v1::Column& column);

// Why the cell is not a number.
std::string NotANumber(absl::string_view cell);

// Finds out whether a number such as 1,200 has decimals or thousands, from the
// others beside it.
class DecimalMarks {
 public:
  void Add(absl::string_view cell, uint32_t line);
  // An error if NumberIn() is likely to be wrong, and a warning if it may be.
  absl::Status Judge(Remarks& remarks) const;

 private:
  struct Mark {
    bool is_decimal = false;  // In some number, for sure.
    uint32_t doubtful_line = 0;
    std::string doubtful;
  };

  Mark comma_;
  Mark point_;
  bool has_hundreds_ = false;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_TABLES_CELLS_H_
