#include "client/cli/flags/request_tables.h"

#include <algorithm>
#include <cmath>

#include "daemon/catalog/failure.h"
#include "daemon/catalog/input_rules/matrix_view.h"
#include "daemon/catalog/input_rules/names.h"
#include "daemon/library/queries.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

absl::StatusOr<v1::Matrix> ReadRows(const char* field, const std::string& path,
                                    InputReader& reader) {
  v1::Matrix table;
  RO_RETURN_IF_ERROR(
      reader.Read(*v1::SubscribeRequest::descriptor()->FindFieldByName(field),
                  path, table));
  if (!table.row().empty())
    return Invalid(field, "`", field, "` must list every cell");
  return table;
}

}  // namespace

absl::Status ReadEach(const std::string& path, InputReader& reader,
                      v1::SubscribeRequest& request) {
  RO_ASSIGN_OR_RETURN(const v1::Matrix table, ReadRows("each", path, reader));
  if (std::cmp_not_equal(table.column_names_size(), table.columns()))
    return Invalid("each",
                   "`each` must have a header that names a parameter for each "
                   "column, such as beta,gamma");
  for (int column = 0; column < table.column_names_size(); ++column) {
    v1::Column& own = *request.add_each();
    own.set_name(table.column_names(column));
    for (int i = column; i < table.values_size();
         i += table.column_names_size())
      own.add_numbers(table.values(i));
  }
  if (!request.has_count() && !request.forever())
    request.set_count(table.rows());
  return absl::OkStatus();
}

absl::Status ReadStates(const std::string& path, InputReader& reader,
                        v1::SubscribeRequest& request) {
  RO_ASSIGN_OR_RETURN(const v1::Matrix table, ReadRows("states", path, reader));
  std::vector<std::string> names = catalog::ListOf(table.column_names());
  // `readonce sample` writes each sample's number first.
  const uint32_t first = !names.empty() && names[0] == "index" ? 1 : 0;
  names.erase(names.begin(), names.begin() + first);
  if (request.has_model()) {
    RO_ASSIGN_OR_RETURN(const v1::Layout layout,
                        library::LayoutOf(request.model()));
    if (layout.dimensions() > 0)
      return Invalid("states", "`states` takes a model on a graph");
    if (!names.empty() && !layout.names().empty() &&
        !std::ranges::equal(names, layout.names()))
      return Invalid(
          "states",
          "the columns of `states` must be the sites, in this order: ",
          catalog::SomeOf(catalog::ListOf(layout.names())));
  }
  for (uint32_t row = 0; row < table.rows(); ++row) {
    v1::Sample& state = *request.add_states();
    for (uint32_t column = first; column < table.columns(); ++column) {
      const double value =
          table.values(static_cast<int>(row * table.columns() + column));
      if (!(std::abs(value) < 1e9) || value != std::floor(value))
        return Invalid("states", "`states` must be whole numbers; got ", value);
      state.add_values(static_cast<int32_t>(value));
    }
  }
  return absl::OkStatus();
}

}  // namespace readonce::cli
