// Numbers and names as people read and type them.
#ifndef READONCE_CLIENT_CLI_READABLE_TEXT_H_
#define READONCE_CLIENT_CLI_READABLE_TEXT_H_

#include <string>
#include <vector>

#include "readonce/v1/sampler.pb.h"

namespace readonce::cli {

// The shortest text that reads back as exactly `number`.
void AppendNumber(double number, std::string& text);

// Three digits and a prefix: Amount(2.5e6, "B") is "2.5 MB".
std::string Amount(double number, const std::string& unit);
std::string Duration(double seconds);

// Such as "rdrand (hardware-seeded generator)".
std::string SourceText(const v1::SourceInfo& source);

// Such as "a, b or c".
std::string OneOf(const std::vector<std::string>& choices);

// Aligns the cells in columns, one row to a line.
std::string AlignedColumns(const std::vector<std::vector<std::string>>& rows);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READABLE_TEXT_H_
