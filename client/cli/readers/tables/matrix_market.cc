// Reads a matrix in the Matrix Market format, dense or sparse. matrix_reader.h
// declares ReadMatrixMarket().

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "client/cli/readers/tables/cells.h"
#include "client/cli/readers/tables/matrix_reader.h"

namespace readonce::cli {

bool IsMatrixMarket(const InputFile& file) {
  // Some collections write one % alone.
  const absl::string_view text =
      absl::StripLeadingAsciiWhitespace(file.contents);
  return file.is_text &&
         (absl::StartsWithIgnoreCase(text, "%%MatrixMarket") ||
          absl::StartsWithIgnoreCase(text, "%MatrixMarket") ||
          absl::StartsWithIgnoreCase(text, "% MatrixMarket matrix"));
}

absl::StatusOr<v1::Matrix> ReadMatrixMarket(const InputFile& file,
                                            Remarks& remarks) {
  const absl::string_view text =
      absl::StripLeadingAsciiWhitespace(file.contents);
  const std::string banner =
      absl::AsciiStrToLower(text.substr(0, text.find('\n')));
  const auto is = [&](const char* word) {
    return absl::StrContains(banner, word);
  };
  if (is("complex") || is("skew") || is("hermitian"))
    return BadLine(1, "only real matrices, general or symmetric, can be read");
  const bool is_array = is("array");
  const bool is_pattern = is("pattern");
  const bool is_symmetric = is("symmetric");

  const Table table(file.contents, {' '}, remarks);
  uint32_t height = 0;
  uint32_t width = 0;
  if (table.empty() || table[0].cells.size() != (is_array ? 2 : 3) ||
      !absl::SimpleAtoi(table[0].cells[0], &height) ||
      !absl::SimpleAtoi(table[0].cells[1], &width))
    return BadFile(
        "the first line after the comments must give the size of the matrix");
  const double dense =
      is_symmetric ? 0.5 * height * (height + 1.0) : 1.0 * height * width;
  if (const auto promised = is_array ? dense : PlainNumberIn(table[0].cells[2]);
      promised != table.size() - 1) {
    return table[0].Error(promised.value_or(0), " entries are announced, but ",
                          table.size() - 1, " follow");
  }
  v1::Matrix matrix;
  matrix.set_rows(height);
  matrix.set_columns(width);
  uint32_t i = 0;  // From 1, like the file.
  uint32_t j = 1;
  for (size_t entry = 1; entry < table.size(); ++entry) {
    const TableRow row = table[entry];
    const std::optional<double> value =
        is_pattern ? 1 : PlainNumberIn(row.cells.back());
    if (is_array && ++i > height) {
      ++j;
      i = is_symmetric ? j : 1;
    }
    if (!value || row.cells.size() != (is_array ? 1 : (is_pattern ? 2 : 3)) ||
        (!is_array && (!absl::SimpleAtoi(row.cells[0], &i) ||
                       !absl::SimpleAtoi(row.cells[1], &j))) ||
        i == 0 || j == 0) {
      return row.Error(
          "this is not an entry; Matrix Market counts rows and columns from 1");
    }
    for (int copy = 0; copy < (is_symmetric && i != j ? 2 : 1); ++copy) {
      matrix.add_row((copy == 0 ? i : j) - 1);
      matrix.add_column((copy == 0 ? j : i) - 1);
      matrix.add_values(*value);
      matrix.add_line(row.line);
    }
  }
  return matrix;
}

}  // namespace readonce::cli
