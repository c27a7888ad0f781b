#include "daemon/library/field_values.h"

#include <cmath>
#include <limits>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "daemon/catalog/failure.h"
#include "google/protobuf/reflection.h"

namespace readonce::library {
namespace {

using catalog::Field;
using google::protobuf::Message;
using google::protobuf::Reflection;

absl::Status BadValue(const Field& field, const std::string& got) {
  std::string range = catalog::DescribeRange(field);
  if (range.empty()) {
    range =
        field.cpp_type() == Field::CPPTYPE_BOOL ? "true or false"
        : field.cpp_type() == Field::CPPTYPE_UINT64
            ? "a whole number of at least 0"
        : field.cpp_type() == Field::CPPTYPE_STRING
            ? "text"
            : "a " + absl::AsciiStrToLower(field.message_type() != nullptr
                                               ? field.message_type()->name()
                                               : "name");
  }
  if (catalog::AxesFor(field) != nullptr)
    range += ", or a 0 or 1 for each side of the grid, as in 0,1";
  const std::string& separator = catalog::ParameterOf(field).separator();
  const bool is_short = field.cpp_type() == Field::CPPTYPE_UINT32 ||
                        field.cpp_type() == Field::CPPTYPE_INT32;
  return Invalid(
      field.name(), "`", field.name(), "` must be ", range,
      separator.empty() ? "" : ", with '" + separator + "' between them",
      is_short && !catalog::ParameterOf(field).has_max() ? " and below 2^32"
                                                         : "",
      "; got ", got);
}

template <typename Number>
absl::Status Store(const Field& field, std::span<const double> numbers,
                   Message& owner,
                   void (Reflection::*set)(Message*, const Field*, Number)
                       const) {
  using Limits = std::numeric_limits<Number>;
  for (const double number : numbers) {
    if (std::is_integral_v<Number> &&
        !(number == std::floor(number) && number >= Limits::min() &&
          number < std::ldexp(1.0, Limits::digits)))
      return BadValue(field, catalog::InFull(number));
  }
  if (!field.is_repeated()) {
    (owner.GetReflection()->*set)(&owner, &field,
                                  static_cast<Number>(numbers[0]));
    return absl::OkStatus();
  }
  const auto list =
      owner.GetReflection()->GetMutableRepeatedFieldRef<Number>(&owner, &field);
  list.Clear();
  for (const double number : numbers) list.Add(static_cast<Number>(number));
  return absl::OkStatus();
}

// SOURCE_CLASS_HARDWARE_SEEDED is typed as hardware-seeded.
absl::Status SetChoice(const Field& field, const std::string& text,
                       Message& owner) {
  const google::protobuf::EnumDescriptor& type = *field.enum_type();
  const size_t prefix = type.FindValueByNumber(0)->name().rfind('_') + 1;
  std::vector<std::string> choices;
  for (int i = 0; i < type.value_count(); ++i) {
    if (type.value(i)->number() == 0) continue;
    choices.push_back(absl::AsciiStrToLower(absl::StrReplaceAll(
        type.value(i)->name().substr(prefix), {{"_", "-"}})));
    if (absl::EqualsIgnoreCase(choices.back(),
                               absl::StrReplaceAll(text, {{"_", "-"}}))) {
      owner.GetReflection()->SetEnum(&owner, &field, type.value(i));
      return absl::OkStatus();
    }
  }
  const std::string last = choices.back();
  choices.pop_back();
  return Invalid(field.name(), "`", field.name(), "` must be ",
                 absl::StrJoin(choices, ", "), " or ", last, "; got '", text,
                 "'");
}

}  // namespace

Message& OwnerOf(const Field& field, Message& message) {
  const google::protobuf::Descriptor& type = *message.GetDescriptor();
  for (int i = 0; i < type.field_count(); ++i) {
    if (type.field(i)->message_type() == field.containing_type())
      return NewMessage(*type.field(i), message);
  }
  return message;
}

Message& NewMessage(const Field& field, Message& owner) {
  const Reflection& reflection = *owner.GetReflection();
  return field.is_repeated() ? *reflection.AddMessage(&owner, &field)
                             : *reflection.MutableMessage(&owner, &field);
}

absl::Status SetNumbers(const Field& field, std::span<const double> numbers,
                        Message& owner) {
  if (const Field* const axes = field.cpp_type() == Field::CPPTYPE_BOOL
                                    ? catalog::AxesFor(field)
                                    : nullptr) {
    owner.GetReflection()->ClearField(&owner, axes);
    owner.GetReflection()->ClearField(&owner, &field);
    if (numbers.size() > 1) {
      return SetNumbers(*axes, numbers, owner).ok()
                 ? absl::OkStatus()
                 : BadValue(field, absl::StrJoin(numbers, ","));
    }
  }
  if (!field.is_repeated() && numbers.size() != 1)
    return BadValue(field, absl::StrCat(numbers.size(), " numbers"));
  switch (field.cpp_type()) {
    case Field::CPPTYPE_DOUBLE:
      return Store(field, numbers, owner, &Reflection::SetDouble);
    case Field::CPPTYPE_INT32:
      return Store(field, numbers, owner, &Reflection::SetInt32);
    case Field::CPPTYPE_UINT32:
      return Store(field, numbers, owner, &Reflection::SetUInt32);
    case Field::CPPTYPE_UINT64:
      return Store(field, numbers, owner, &Reflection::SetUInt64);
    case Field::CPPTYPE_BOOL:
      return Store(field, numbers, owner, &Reflection::SetBool);
    case Field::CPPTYPE_STRING:
      // A choice may look like a number, as in `numbering` 1.
      if (!catalog::ParameterOf(field).choices().empty())
        return SetText(field, absl::StrCat(numbers[0]), owner);
      [[fallthrough]];
    default:
      return BadValue(field, "a number");
  }
}

absl::Status SetText(const Field& field, const std::string& text,
                     Message& owner) {
  const Reflection& reflection = *owner.GetReflection();
  if (field.cpp_type() == Field::CPPTYPE_STRING) {
    field.is_repeated() ? reflection.AddString(&owner, &field, text)
                        : reflection.SetString(&owner, &field, text);
    return absl::OkStatus();
  }
  if (field.cpp_type() == Field::CPPTYPE_ENUM)
    return SetChoice(field, text, owner);
  uint64_t whole = 0;
  const bool is_whole = absl::SimpleAtoi(text, &whole);
  if (is_whole && field.cpp_type() == Field::CPPTYPE_UINT64) {
    // A double would lose its last bits.
    reflection.SetUInt64(&owner, &field, whole);
    return absl::OkStatus();
  }
  const v1::Parameter& parameter = catalog::ParameterOf(field);
  if (const Field* const name =
          owner.GetDescriptor()->FindFieldByName(parameter.name_field())) {
    reflection.ClearField(&owner, name);
    reflection.ClearField(&owner, &field);
    if (!text.empty() && (!is_whole || whole >> 32 != 0))
      return SetText(*name, text, owner);
  }
  std::vector<std::string> items = {text};
  if (!parameter.separator().empty()) {
    items = absl::StrSplit(absl::StrReplaceAll(text, {{"X", "x"}, {"×", "x"}}),
                           parameter.separator());
  }
  if (catalog::AxesFor(field) != nullptr) items = absl::StrSplit(text, ',');
  std::vector<double> numbers(items.size());
  bool is_read = true;
  for (size_t i = 0; i < items.size(); ++i)
    is_read &= absl::SimpleAtod(items[i], &numbers[i]);
  return is_read && SetNumbers(field, numbers, owner).ok()
             ? absl::OkStatus()
             : BadValue(field, "'" + text + "'");
}

}  // namespace readonce::library
