// Reads tables of numbers into matrices. These functions only parse. The
// catalog decides what the labels mean and checks the numbers, and gets the
// line numbers for its errors.
#ifndef READONCE_CLIENT_CLI_READERS_TABLES_MATRIX_READER_H_
#define READONCE_CLIENT_CLI_READERS_TABLES_MATRIX_READER_H_

#include "absl/status/statusor.h"
#include "client/cli/readers/tables/table_body.h"
#include "readonce/v1/inputs.pb.h"
#include "readonce/v1/options.pb.h"

namespace readonce::cli {

// Reads the kind of table that the parameter's `table` and `gaps` annotations
// call for.
absl::StatusOr<v1::Matrix> ReadMatrix(const InputFile& file,
                                      const v1::Parameter& parameter,
                                      Remarks& remarks);

absl::StatusOr<v1::Matrix> ReadSquare(const Table& table, bool gaps,
                                      Remarks& remarks);

// Converts the body to a matrix. With `labelled`, its first column names the
// rows. With `gaps`, NA and the like are NaN.
absl::StatusOr<v1::Matrix> MatrixOf(const TableBody& body, bool labelled,
                                    bool gaps, Remarks& remarks);
// Returns the numeric columns of a table that has a header. NA and the like are
// NaN.
absl::StatusOr<v1::Matrix> NumericColumnsOf(const TableBody& body,
                                            Remarks& remarks);
// Whether the first column labels the rows: it holds words, or its header cell
// is empty.
bool HasRowLabels(const TableBody& body);

bool IsMatrixMarket(const InputFile& file);
absl::StatusOr<v1::Matrix> ReadMatrixMarket(const InputFile& file,
                                            Remarks& remarks);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_TABLES_MATRIX_READER_H_
