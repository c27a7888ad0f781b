#include "daemon/catalog/input_rules/parameters.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/points/point_methods.h"
#include "entropy/status_macros.h"
#include "google/protobuf/reflection.h"

namespace readonce::catalog {
namespace {

using google::protobuf::Message;

constexpr const char* kTableSuffix = "_table";
constexpr const char* kAxesSuffix = "_axes";

bool IsSet(const Message& message, const Field& field) {
  return field.is_repeated()
             ? message.GetReflection()->FieldSize(message, &field) > 0
             : message.GetReflection()->HasField(message, &field);
}

template <typename... Parts>
absl::Status Refuse(const Field& field, const Parts&... problem) {
  return Invalid(field.name(), "`", field.name(), "` ", problem...);
}

absl::Status OutOfRange(const Field& field, const std::string& got) {
  return Refuse(field, "must be ", DescribeRange(field), "; got ", got);
}

absl::Status CheckNumbers(const std::vector<double>& numbers,
                          const Field& field) {
  const v1::Parameter& limits = ParameterOf(field);
  if (numbers.size() < limits.min_items() ||
      (limits.max_items() > 0 && numbers.size() > limits.max_items())) {
    return OutOfRange(field, absl::StrCat(numbers.size(), " of them"));
  }
  for (const double number : numbers) {
    if (limits.minus_infinity() && number == -HUGE_VAL) continue;
    if (!std::isfinite(number) || (limits.has_max() && number > limits.max()) ||
        (limits.has_min() && number < limits.min()) ||
        (limits.above_min() && number == limits.min())) {
      const bool has_remedy = !limits.remedy().empty() && number > limits.max();
      return OutOfRange(field,
                        absl::StrCat(InFull(number),
                                     has_remedy ? "; " + limits.remedy() : ""));
    }
  }
  return absl::OkStatus();
}

absl::Status CheckField(const Message& message, const Field& field) {
  const google::protobuf::Reflection& reflection = *message.GetReflection();
  const v1::Parameter& limits = ParameterOf(field);
  if (const Field* const table = TableFor(field);
      table != nullptr && IsSet(message, *table)) {
    const auto& matrix =
        static_cast<const v1::Matrix&>(reflection.GetMessage(message, table));
    if (IsSet(message, field) || matrix.values().empty() ||
        !matrix.column_names().empty())
      return Refuse(field, "must be one list or array of numbers");
    return CheckNumbers({matrix.values().begin(), matrix.values().end()},
                        field);
  }
  if (!IsSet(message, field)) {
    if (!limits.required()) return absl::OkStatus();
    const std::string range = DescribeRange(field);
    return Refuse(field, "is required: ", limits.help(),
                  range.empty() ? "" : "; ", range);
  }
  if (field.cpp_type() == Field::CPPTYPE_MESSAGE) {
    if (!field.is_repeated())
      return CheckParameters(reflection.GetMessage(message, &field));
    for (int i = 0; i < reflection.FieldSize(message, &field); ++i) {
      absl::Status status =
          CheckParameters(reflection.GetRepeatedMessage(message, &field, i));
      if (status.ok()) continue;
      return IsModel(field)
                 ? Invalid(field.name(), "the part ", DashedName(field), ": ",
                           InPlainWords(status.message()))
                 : status;
    }
  } else if (field.cpp_type() == Field::CPPTYPE_ENUM) {
    const int value = reflection.GetEnumValue(message, &field);
    if (field.enum_type()->FindValueByNumber(value) == nullptr) {
      return Refuse(field, "has no value ", value);
    }
  } else if (const auto choices = ChoicesOf(field); !choices.empty()) {
    const std::string choice = reflection.GetString(message, &field);
    if (std::ranges::count(choices, choice) == 0) {
      return OutOfRange(
          field,
          absl::StrCat("'", absl::CHexEscape(choice.substr(0, 40)), "'"));
    }
  } else if (field.options().HasExtension(v1::parameter)) {
    return CheckNumbers(NumbersIn(message, field), field);
  }
  return absl::OkStatus();
}

}  // namespace

std::string InFull(double number) {
  // Sixteen digits would show the rounding in a number such as 0.07.
  const std::string text = absl::StrFormat("%.15g", number);
  double read_back = 0;
  return absl::SimpleAtod(text, &read_back) && read_back == number
             ? text
             : absl::StrFormat("%.17g", number);
}

std::string DashedName(const Field& field) {
  return absl::StrReplaceAll(field.name(), {{"_", "-"}});
}

std::vector<const Field*> ModelKinds() {
  const google::protobuf::Descriptor& model = *v1::Model::descriptor();
  std::vector<const Field*> kinds(model.field_count());
  for (int i = 0; i < model.field_count(); ++i) kinds[i] = model.field(i);
  return kinds;
}

std::vector<std::string> ModelNames() {
  std::vector<std::string> names;
  for (const Field* kind : ModelKinds()) names.push_back(DashedName(*kind));
  return names;
}

const Field* FindModelKind(const std::string& name) {
  return v1::Model::descriptor()->FindFieldByName(
      absl::StrReplaceAll(name, {{"-", "_"}}));
}

const Field* KindOf(const v1::Model& model) {
  return v1::Model::descriptor()->FindFieldByNumber(model.kind_case());
}

std::vector<const Field*> ParametersOf(
    const google::protobuf::Descriptor& type) {
  std::vector<const Field*> fields;
  for (int i = 0; i < type.field_count(); ++i) {
    const Field* const field = type.field(i);
    if (absl::EndsWith(field->name(), kTableSuffix) ||
        absl::EndsWith(field->name(), kAxesSuffix))
      continue;
    const std::vector<const Field*> own =
        ParameterOf(*field).flattened() ? ParametersOf(*field->message_type())
                                        : std::vector{field};
    fields.insert(fields.end(), own.begin(), own.end());
    if (field->message_type() != v1::Graph::descriptor()) continue;
    for (const Field* option : ParametersOf(*v1::Graph::descriptor())) {
      if (option->options().HasExtension(v1::parameter))
        fields.push_back(option);
    }
  }
  return fields;
}

const Field* TableFor(const Field& list) {
  if (!list.is_repeated() || list.cpp_type() != Field::CPPTYPE_DOUBLE)
    return nullptr;
  return list.containing_type()->FindFieldByName(
      absl::StrCat(list.name(), kTableSuffix));
}

const Field* AxesFor(const Field& field) {
  return field.containing_type()->FindFieldByName(
      absl::StrCat(field.name(), kAxesSuffix));
}

bool IsModel(const Field& field) {
  return field.message_type() != nullptr &&
         field.message_type()->options().HasExtension(v1::manual);
}

const v1::Manual& ManualOf(const Field& kind) {
  return kind.message_type()->options().GetExtension(v1::manual);
}

const v1::Parameter& ParameterOf(const Field& field) {
  return field.options().GetExtension(v1::parameter);
}

std::string DashedName(const google::protobuf::Descriptor& model) {
  for (const Field* kind : ModelKinds()) {
    if (kind->message_type() == &model) return DashedName(*kind);
  }
  return "";
}

std::vector<std::string> ChoicesOf(const Field& field) {
  const auto& listed = ParameterOf(field).choices();
  std::vector<std::string> choices(listed.begin(), listed.end());
  if (!choices.empty() || field.name() != "method") return choices;
  for (const PointMethod* row :
       PointMethodsFor(DashedName(*field.containing_type())))
    choices.push_back(row->name);
  return choices;
}

std::string DescribeRange(const Field& field) {
  const v1::Parameter& limits = ParameterOf(field);
  if (const auto choices = ChoicesOf(field); !choices.empty())
    return absl::StrJoin(choices, " or ");
  const bool real = field.cpp_type() == Field::CPPTYPE_DOUBLE;
  if (!real && field.cpp_type() != Field::CPPTYPE_UINT32 &&
      field.cpp_type() != Field::CPPTYPE_INT32) {
    return "";
  }
  std::string range = real ? "finite number" : "whole number";
  if (!field.is_repeated()) {
    range = "a " + range;
  } else if (limits.max_items() == 0) {
    range += "s";
  } else if (limits.min_items() == limits.max_items()) {
    range = absl::StrCat(limits.max_items(), " ", range, "s");
  } else {
    range = absl::StrCat(limits.min_items() > 1
                             ? absl::StrCat(limits.min_items(), " to ")
                             : "up to ",
                         limits.max_items(), " ", range, "s");
  }
  if (limits.above_min()) {
    absl::StrAppend(&range, " above ", InFull(limits.min()));
    if (limits.has_max())
      absl::StrAppend(&range, " and at most ", InFull(limits.max()));
  } else if (limits.has_min() && limits.has_max()) {
    absl::StrAppend(&range, " from ", InFull(limits.min()), " to ",
                    InFull(limits.max()));
  } else if (limits.has_min()) {
    absl::StrAppend(&range, " of at least ", InFull(limits.min()));
  }
  return limits.minus_infinity() ? range + ", or -inf" : range;
}

std::vector<double> NumbersIn(const Message& message, const Field& field) {
  const google::protobuf::Reflection& reflection = *message.GetReflection();
  const auto all = [&]<typename T>(T (google::protobuf::Reflection::*get)(
                       const Message&, const Field*)
                                       const) -> std::vector<double> {
    if (!field.is_repeated())
      return {static_cast<double>((reflection.*get)(message, &field))};
    const auto list = reflection.GetRepeatedFieldRef<T>(message, &field);
    std::vector<double> numbers(list.size());
    for (int i = 0; i < list.size(); ++i) numbers[i] = list.Get(i);
    return numbers;
  };
  if (!IsSet(message, field)) return {};
  switch (field.cpp_type()) {
    case Field::CPPTYPE_DOUBLE:
      return all(&google::protobuf::Reflection::GetDouble);
    case Field::CPPTYPE_UINT32:
      return all(&google::protobuf::Reflection::GetUInt32);
    case Field::CPPTYPE_INT32:
      return all(&google::protobuf::Reflection::GetInt32);
    default:
      return {};
  }
}

absl::Status CheckParameters(const Message& message, const Field* except) {
  const google::protobuf::Descriptor& type = *message.GetDescriptor();
  // Ignoring a parameter would give samples of another model.
  if (const auto& unknown = message.GetReflection()->GetUnknownFields(message);
      !unknown.empty()) {
    return Invalid("", type.name(), " has no field number ",
                   unknown.field(0).number(),
                   " in this release; upgrade the server");
  }
  for (int i = 0; i < type.field_count(); ++i) {
    if (type.field(i) != except)
      RO_RETURN_IF_ERROR(CheckField(message, *type.field(i)));
  }
  return absl::OkStatus();
}

}  // namespace readonce::catalog
