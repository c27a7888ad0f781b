// Formats numbers, lists and tables for people to read.
#ifndef READONCE_CLIENT_CLI_READABLE_TEXT_H_
#define READONCE_CLIENT_CLI_READABLE_TEXT_H_

#include <string>
#include <vector>

#include "readonce/v1/sampler.pb.h"

namespace readonce::cli {

// Appends the shortest text that reads back as exactly `number`.
void AppendNumber(double number, std::string& text);

// Formats with three digits and an SI prefix: Amount(2.5e6, "B") is "2.5 MB".
std::string Amount(double number, const std::string& unit);
std::string Duration(double seconds);

// Names a source and its class, as in "rdrand (hardware-seeded generator)".
std::string SourceText(const v1::SourceInfo& source);

// Lists the choices, as in "a, b or c".
std::string OneOf(const std::vector<std::string>& choices);

// Aligns the cells in columns, one row to a line.
std::string AlignedColumns(const std::vector<std::vector<std::string>>& rows);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READABLE_TEXT_H_
