// Tables of numbers. These only parse: what the labels mean, and what the
// numbers must satisfy, is the catalog's to say, and they pass it the lines.
#ifndef READONCE_CLIENT_CLI_READERS_TABLES_MATRIX_READER_H_
#define READONCE_CLIENT_CLI_READERS_TABLES_MATRIX_READER_H_

#include "absl/status/statusor.h"
#include "client/cli/readers/tables/table_body.h"
#include "readonce/v1/inputs.pb.h"
#include "readonce/v1/options.pb.h"

namespace readonce::cli {

// As the parameter's `table` and `gaps` say.
absl::StatusOr<v1::Matrix> ReadMatrix(const InputFile& file,
                                      const v1::Parameter& parameter,
                                      Remarks& remarks);

absl::StatusOr<v1::Matrix> ReadSquare(const Table& table, bool gaps,
                                      Remarks& remarks);

// With `labelled`, its first column names the rows. With `gaps`, NA and the
// like are NaN.
absl::StatusOr<v1::Matrix> MatrixOf(const TableBody& body, bool labelled,
                                    bool gaps, Remarks& remarks);
// Of a table with a header. NA and the like are NaN.
absl::StatusOr<v1::Matrix> NumericColumnsOf(const TableBody& body,
                                            Remarks& remarks);
// By its words, or by the empty corner above it.
bool HasRowLabels(const TableBody& body);

bool IsMatrixMarket(const InputFile& file);
absl::StatusOr<v1::Matrix> ReadMatrixMarket(const InputFile& file,
                                            Remarks& remarks);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_TABLES_MATRIX_READER_H_
