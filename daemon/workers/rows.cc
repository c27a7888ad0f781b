#include "daemon/workers/rows.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "daemon/catalog/catalog.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "daemon/catalog/method.h"
#include "daemon/workers/limits.h"
#include "entropy/status_macros.h"

namespace readonce::workers {
namespace {

using catalog::Field;
using google::protobuf::Message;

// Sets the number at a path such as {"geyer", "0", "gamma"}. With no index, a
// list of numbers becomes that one number, and a list of parts must have just
// one. Returns false if there is no such number, or it cannot hold the value.
bool SetAt(std::span<const std::string> path, double value, Message& message) {
  const google::protobuf::Reflection& reflection = *message.GetReflection();
  if (path.empty()) return false;
  const Field* const field = message.GetDescriptor()->FindFieldByName(path[0]);
  if (field == nullptr) {
    const Field* const domain =
        message.GetDescriptor()->FindFieldByName("domain");
    return domain != nullptr &&
           SetAt(path, value, *reflection.MutableMessage(&message, domain));
  }
  int index = 0;
  const bool has_index = field->is_repeated() && path.size() > 1 &&
                         absl::SimpleAtoi(path[1], &index);
  path = path.subspan(has_index ? 2 : 1);
  const int size =
      field->is_repeated() ? reflection.FieldSize(message, field) : 1;
  if (has_index && (index < 0 || index >= size)) return false;
  if (field->cpp_type() == Field::CPPTYPE_MESSAGE) {
    if (!field->is_repeated())
      return SetAt(path, value, *reflection.MutableMessage(&message, field));
    return (has_index || size == 1) &&
           SetAt(path, value,
                 *reflection.MutableRepeatedMessage(&message, field, index));
  }
  if (!path.empty()) return false;
  if (field->cpp_type() == Field::CPPTYPE_UINT32 && !field->is_repeated()) {
    if (!(value >= 0 && value <= UINT32_MAX && value == std::floor(value)))
      return false;
    reflection.SetUInt32(&message, field, static_cast<uint32_t>(value));
  } else if (field->cpp_type() != Field::CPPTYPE_DOUBLE) {
    return false;
  } else if (!field->is_repeated()) {
    reflection.SetDouble(&message, field, value);
  } else if (has_index) {
    reflection.SetRepeatedDouble(&message, field, index, value);
  } else {
    reflection.ClearField(&message, field);
    reflection.AddDouble(&message, field, value);
  }
  return true;
}

}  // namespace

absl::StatusOr<Rows> Rows::Check(v1::Model model, Columns columns) {
  if (catalog::KindOf(model) == nullptr)
    return Invalid(
        "each",
        "`each` needs a kind of model, since a named one has fixed parameters");
  std::set<std::string> names;
  for (const v1::Column& column : columns) {
    if (!names.insert(column.name()).second)
      return Invalid("each", "`each` has the column '", column.name(),
                     "' twice");
    if (column.numbers().empty() ||
        column.numbers_size() != columns[0].numbers_size())
      return Invalid(
          "each",
          "the columns of `each` must be numbers, and as many in each; '",
          column.name(), "' has ", column.numbers_size(), " and the first has ",
          columns[0].numbers_size());
  }
  return Rows(std::move(model), std::move(columns));
}

absl::StatusOr<v1::Model> Rows::ModelOf(uint64_t row) const {
  v1::Model model = model_;
  const Field* const kind = catalog::KindOf(model);
  Message& message = *v1::Model::GetReflection()->MutableMessage(&model, kind);
  for (const v1::Column& column : columns_) {
    const double value = column.numbers(static_cast<int>(row));
    const std::vector<std::string> path =
        absl::StrSplit(absl::StrReplaceAll(column.name(), {{"-", "_"}}), '.');
    if (!SetAt(path, value, message))
      return Invalid("each", "`each`: ", catalog::DashedName(*kind),
                     " has no parameter '", column.name(),
                     "' that takes the number ", value);
  }
  return model;
}

absl::Status Rows::InRow(uint64_t row, const absl::Status& error) const {
  std::string where =
      absl::StrCat("row ", row, " of `each`, counting from 0, with");
  for (const v1::Column& column : columns_)
    absl::StrAppend(&where, " ", column.name(), " ",
                    column.numbers(static_cast<int>(row)));
  return absl::IsCancelled(error) ? error : WithContext(where + ": ", error);
}

absl::StatusOr<double> Rows::CheckExtremes() const {
  std::set<uint64_t> rows;
  for (const v1::Column& column : columns_) {
    const auto& numbers = column.numbers();
    const auto [least, most] =
        std::minmax_element(numbers.begin(), numbers.end());
    const auto missing =
        std::find_if(numbers.begin(), numbers.end(),
                     [](double number) { return std::isnan(number); });
    for (const auto place : {least, most, missing}) {
      if (place != numbers.end()) rows.insert(place - numbers.begin());
    }
  }
  double bytes = 0;
  for (const uint64_t row : rows) {
    RO_ASSIGN_OR_RETURN(const v1::Model model, ModelOf(row));
    const absl::StatusOr<catalog::Recipe> recipe = catalog::Check(model);
    if (!recipe.ok()) return InRow(row, recipe.status());
    bytes = std::max(bytes, recipe->shared_bytes + recipe->lane_bytes +
                                recipe->answer_bytes);
  }
  return bytes;
}

absl::StatusOr<Rows::Ready> Rows::Prepare(uint64_t row, const Terms& terms,
                                          entropy::Waiter& waiter) const {
  const auto prepare = [&]() -> absl::StatusOr<Ready> {
    RO_ASSIGN_OR_RETURN(const v1::Model model, ModelOf(row));
    RO_ASSIGN_OR_RETURN(const catalog::Recipe recipe, catalog::Check(model));
    catalog::PlanOptions options = terms.options;
    options.samples = 1;
    options.table_bytes =
        terms.most_bytes - recipe.shared_bytes - recipe.lane_bytes;
    if (options.table_bytes < 0)
      return BeyondLimit("model_bytes", "it needs more than the ",
                         Megabytes(terms.most_bytes),
                         " that each lane may have");
    Ready ready{recipe.build(), {}, {}};
    if (terms.wants_statistics) ready.statistics = recipe.statistics();
    if (terms.wants_statistics
            ? !std::ranges::equal(ready.statistics->names, terms.layout.names())
            : !std::ranges::equal(recipe.layout.shape(),
                                  terms.layout.shape()) ||
                  recipe.layout.dimensions() != terms.layout.dimensions())
      return Invalid(
          "each", "its sample would have another shape than the first row's");
    RO_ASSIGN_OR_RETURN(ready.plan, ready.planner->Prepare(options, waiter));
    RO_RETURN_IF_ERROR(ready.plan.method->Load(waiter));
    return ready;
  };
  absl::StatusOr<Ready> ready = prepare();
  return ready.ok() ? std::move(ready) : InRow(row, ready.status());
}

}  // namespace readonce::workers
