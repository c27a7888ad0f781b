#include "client/cli/flags/model_flags.h"

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/cli/flags/message_flags.h"
#include "client/cli/readable_text.h"
#include "client/cli/readers/json.h"
#include "daemon/catalog/failure.h"
#include "daemon/library/field_values.h"
#include "daemon/library/message_encoding.h"
#include "daemon/program/text_file.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

using catalog::Field;
using google::protobuf::Message;

std::string ValueName(const Field& field) {
  if (field.cpp_type() == Field::CPPTYPE_BOOL)
    return catalog::AxesFor(field) != nullptr ? kByAxis : "";
  if (field.cpp_type() == Field::CPPTYPE_STRING) return "NAME";
  if (field.cpp_type() == Field::CPPTYPE_MESSAGE)
    return MessageValueName(field);
  std::string one = field.cpp_type() == Field::CPPTYPE_DOUBLE ? "X" : "N";
  if (!field.is_repeated()) return one;
  return catalog::ParameterOf(field).separator() == "x" ? "SIZE" : one + ",..";
}

absl::Status SetField(const Field& field, const std::string& text,
                      InputReader& reader, Message& owner) {
  if (field.cpp_type() == Field::CPPTYPE_BOOL)
    return library::SetText(field, text.empty() ? "1" : text, owner);
  if (field.cpp_type() != Field::CPPTYPE_MESSAGE)
    return library::SetText(field, text, owner);
  owner.GetReflection()->ClearField(&owner, &field);
  return SetMessages(field, text, reader, owner);
}

absl::Status ParseSpec(const std::string& text, const std::string& path,
                       Message& message) {
  message.Clear();
  const bool json =
      absl::StartsWith(absl::StripLeadingAsciiWhitespace(text), "{");
  if (rapidjson::Document document; json) {
    // Check the syntax with RapidJSON, since Protobuf's own errors give no
    // line.
    if (const absl::Status syntax =
            ParseJsonDocument<rapidjson::kParseTrailingCommasFlag>(text,
                                                                   document);
        !syntax.ok() && !library::ParseJson(text, message).ok())
      return WithContext(path + ": ", syntax);
    message.Clear();
  }
  absl::Status status = json ? library::ParseJson(text, message)
                             : library::ParseText(text, message);
  return status.ok() ? status : WithContext(path + (json ? ": " : ":"), status);
}

// With the model named on the command line, the file may hold its bare fields.
absl::Status ReadSpec(const Field* kind, const std::string& path,
                      v1::Model& model) {
  RO_ASSIGN_OR_RETURN(const std::string text, program::ReadTextFile(path));
  absl::Status whole = ParseSpec(text, path, model);
  const Field* const found = catalog::KindOf(model);
  if (kind != nullptr && found == nullptr) {
    return ParseSpec(text, path,
                     *model.GetReflection()->MutableMessage(&model, kind));
  }
  if (found == nullptr) {
    if (absl::StrContains(whole.message(), "this is not JSON")) return whole;
    return absl::InvalidArgumentError(
        absl::StrCat(whole.ok() ? path : whole.message(),
                     "; a spec names its model, as in: strauss { beta: 2 "
                     "gamma: 0.5 radius: 1 }"));
  }
  if (whole.ok() && kind != nullptr && kind != found) {
    return absl::InvalidArgumentError(
        absl::StrCat(path, " holds ", catalog::DashedName(*found), ", not ",
                     catalog::DashedName(*kind)));
  }
  return whole;
}

void AddToCaption(const Message& message, std::vector<std::string>& parts) {
  constexpr size_t kLongestList = 4;
  const std::map<std::string, std::string> symbols = {
      {"beta", "β"},  {"gamma", "γ"}, {"delta", "δ"}, {"rho", "ρ"},
      {"kappa", "κ"}, {"eta", "η"},   {"sigma", "σ"}};
  std::vector<const Field*> fields;
  message.GetReflection()->ListFields(message, &fields);
  for (const Field* field : fields) {
    const std::string name = catalog::DashedName(*field);
    const v1::Parameter& parameter = catalog::ParameterOf(*field);
    if (parameter.flattened())
      AddToCaption(message.GetReflection()->GetMessage(message, field), parts);
    if (field->cpp_type() == Field::CPPTYPE_BOOL || catalog::IsModel(*field))
      parts.push_back(name);
    const std::vector<double> numbers = catalog::NumbersIn(message, *field);
    // The picture itself shows sizes and places.
    if (numbers.empty() || numbers.size() > kLongestList ||
        parameter.separator() == "x" || name == "origin" || name == "responses")
      continue;
    parts.push_back(
        absl::StrCat(symbols.contains(name) ? symbols.at(name) : name, " = ",
                     absl::StrJoin(numbers, " / ")));
  }
}

}  // namespace

std::vector<ModelFlag> FlagsOf(const Field& kind) {
  std::vector<ModelFlag> flags;
  for (const Field* own : catalog::ParametersOf(*kind.message_type())) {
    const Field& field = *own;
    const v1::Parameter& parameter = catalog::ParameterOf(field);
    std::string help = parameter.help();
    if (!catalog::ChoicesOf(field).empty())
      absl::StrAppend(&help, ": ", catalog::DescribeRange(field));
    if (parameter.required()) help += " (required)";
    flags.push_back({catalog::DashedName(field), ValueName(field), help});
  }
  return flags;
}

absl::StatusOr<v1::Model> BuildModel(
    const Field* kind, const std::string& spec,
    const std::map<std::string, std::string>& flags, InputReader& reader) {
  v1::Model model;
  if (!spec.empty()) RO_RETURN_IF_ERROR(ReadSpec(kind, spec, model));
  if (kind == nullptr) return model;
  Message& message = *model.GetReflection()->MutableMessage(&model, kind);
  std::vector<const Field*> fields =
      catalog::ParametersOf(*kind->message_type());
  std::stable_partition(fields.begin(), fields.end(), [](const Field* field) {
    return field->message_type() == v1::Polygon::descriptor();
  });
  for (const Field* field : fields) {
    const auto flag = flags.find(catalog::DashedName(*field));
    if (flag == flags.end()) continue;
    if (field->containing_type() == v1::Graph::descriptor()) {
      if (!flags.contains("graph") && spec.empty())
        return Invalid(field->name(), "`", field->name(),
                       "` goes only with `graph`");
      // The graph file's reader has already applied --edge-columns.
      if (field->name() == "edge_columns" && flags.contains("graph")) continue;
    }
    RO_RETURN_IF_ERROR(SetField(*field, flag->second, reader,
                                library::OwnerOf(*field, message)));
  }
  return model;
}

std::string Caption(const v1::Model& model) {
  // A newer server's named model may be of a kind that this release does not
  // know.
  if (catalog::KindOf(model) == nullptr) return "the server's own model";
  const Field& kind = *catalog::KindOf(model);
  std::vector<std::string> parts = {catalog::DashedName(kind)};
  AddToCaption(model.GetReflection()->GetMessage(model, &kind), parts);
  return absl::StrJoin(parts, ", ");
}

}  // namespace readonce::cli
