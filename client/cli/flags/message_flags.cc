#include "client/cli/flags/message_flags.h"

#include <unistd.h>

#include <cmath>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "client/cli/readers/tables/cells.h"
#include "daemon/catalog/failure.h"
#include "daemon/library/field_values.h"
#include "daemon/library/message_encoding.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

using catalog::Field;
using google::protobuf::Message;
using library::NewMessage;

bool IsFile(const std::string& text) {
  return text == "-" || access(text.c_str(), F_OK) == 0;
}

// Whether the flag holds messages in text format, and not a file's name.
bool IsWrittenOut(const Field& field) {
  return catalog::IsModel(field) ||
         field.message_type() == v1::Factor::descriptor();
}

// Splits "name=value" at the last =, since a name may itself contain one.
std::pair<std::string, absl::string_view> SplitAtEquals(
    absl::string_view item) {
  const size_t equals = item.rfind('=');
  if (equals == absl::string_view::npos) return {"", item};
  return {std::string(absl::StripAsciiWhitespace(item.substr(0, equals))),
          item.substr(equals + 1)};
}

absl::Status SetClamps(const Field& field, const std::string& text,
                       Message& message) {
  for (const absl::string_view item : absl::StrSplit(text, ',')) {
    const auto [name, response] = SplitAtEquals(item);
    int32_t value = 0;
    if (name.empty() || !absl::SimpleAtoi(response, &value)) {
      return absl::InvalidArgumentError(
          absl::StrCat("--clamp must be like sleep=1,5=0, with nodes named, or "
                       "counted from 0; got '",
                       text, "'"));
    }
    auto& clamp = static_cast<v1::Clamp&>(NewMessage(field, message));
    clamp.set_value(value);
    if (uint32_t node = 0; absl::SimpleAtoi(name, &node)) {
      clamp.set_node(node);
    } else {
      clamp.set_name(name);
    }
  }
  return absl::OkStatus();
}

absl::Status SetParts(const Field& field, const std::string& text,
                      Message& message) {
  for (const absl::string_view part : absl::StrSplit(text, '|')) {
    if (const absl::Status status =
            library::ParseText(std::string(part), NewMessage(field, message));
        !status.ok()) {
      return WithContext(absl::StrCat("--", catalog::DashedName(field), ":"),
                         status,
                         " (write its fields as in a spec, with underscores: "
                         "'name: 1 other_name: 2')");
    }
  }
  return absl::OkStatus();
}

// Parses a matrix written in the flag itself, such as "1,NA;NA,2", or for a
// column "1,2" or "sleep=1,mood=2". Returns nothing unless every cell is a
// number or NA.
std::optional<v1::Matrix> InlineMatrix(const std::string& text,
                                       v1::Parameter::Table table) {
  const bool is_column = table == v1::Parameter::TABLE_COLUMN &&
                         text.find(';') == std::string::npos;
  v1::Matrix matrix;
  for (const absl::string_view row :
       absl::StrSplit(text, is_column ? ',' : ';')) {
    matrix.set_rows(matrix.rows() + 1);
    for (const absl::string_view cell : absl::StrSplit(row, ',')) {
      const auto [name, number] = SplitAtEquals(cell);
      const std::optional<double> value = EntryIn(number);
      if ((!name.empty() && !is_column) ||
          (!value && !IsMissing(absl::StripAsciiWhitespace(number))) ||
          number.empty())
        return std::nullopt;
      if (!name.empty()) matrix.add_names(name);
      matrix.add_values(value.value_or(NAN));
    }
    if (matrix.rows() == 1) matrix.set_columns(matrix.values_size());
    if (static_cast<uint32_t>(matrix.values_size()) !=
        matrix.rows() * matrix.columns())
      return std::nullopt;
  }
  return matrix;
}

}  // namespace

std::string MessageValueName(const Field& field) {
  if (field.message_type() == v1::Clamp::descriptor()) return "N=V,..";
  if (IsWrittenOut(field)) return "TEXT";
  return field.is_repeated() ? "FILE,.." : "FILE";
}

absl::Status SetMessages(const Field& field, const std::string& text,
                         InputReader& reader, Message& message) {
  const auto add_from_file = [&](const std::string& path) {
    return reader.Read(field, path, NewMessage(field, message));
  };
  if (field.message_type() == v1::Clamp::descriptor())
    return SetClamps(field, text, message);
  if (IsWrittenOut(field)) return SetParts(field, text, message);
  if (field.is_repeated()) {
    for (const absl::string_view path : absl::StrSplit(text, ','))
      RO_RETURN_IF_ERROR(add_from_file(std::string(path)));
    return absl::OkStatus();
  }
  if (field.message_type() != v1::Matrix::descriptor() || IsFile(text))
    return add_from_file(text);
  if (const std::optional<v1::Matrix> matrix =
          InlineMatrix(text, catalog::ParameterOf(field).table())) {
    NewMessage(field, message).CopyFrom(*matrix);
    return absl::OkStatus();
  }
  const absl::Status missing = add_from_file(text);
  return text.find(',') == std::string::npos
             ? missing
             : WithContext("", missing,
                           "; nor is it numbers with commas between them, in "
                           "rows of one length with ; between those");
}

}  // namespace readonce::cli
