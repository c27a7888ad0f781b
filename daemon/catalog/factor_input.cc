#include "daemon/catalog/factor_input.h"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <deque>
#include <numeric>
#include <set>

#include "daemon/catalog/input_rules/names.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

using Table = models::SiteLaw::Table;
using NameList = google::protobuf::RepeatedPtrField<std::string>;

absl::Status BadFactor(int number, const auto&... problem) {
  return Invalid("factors", "factor ", number,
                 " of `factors`, counting from 0, ", problem...);
}

// Numbers the factors' variables, and lists their names if they have any.
absl::Status CopyFactors(const v1::FactorGraph& message, Factors& model,
                         NameList& names) {
  const bool is_named = std::ranges::any_of(
      message.factors(),
      [](const v1::Factor& factor) { return !factor.names().empty(); });
  std::map<std::string, uint32_t> number_of;
  for (int i = 0; i < message.factors_size(); ++i) {
    const v1::Factor& factor = message.factors(i);
    if (is_named && !factor.variables().empty())
      return BadFactor(
          i, "has numbered variables, but others are named; name all or none");
    Table& table = model.tables.emplace_back(
        Table{{factor.variables().begin(), factor.variables().end()},
              {factor.table().begin(), factor.table().end()}});
    for (const std::string& name : factor.names()) {
      const auto [known, is_new] =
          number_of.emplace(NormalName(name), names.size());
      if (is_new) names.Add(std::string(known->first));
      table.sites.push_back(known->second);
    }
    if (std::set(table.sites.begin(), table.sites.end()).size() <
        table.sites.size())
      return BadFactor(i, "has a variable twice; list each once");
    for (const double weight : table.weights) {
      if (!(weight >= 0 && weight <= DBL_MAX))
        return BadFactor(
            i, "must have finite weights of at least 0, not logarithms; got ",
            weight);
    }
  }
  return absl::OkStatus();
}

// Takes each variable's number of levels from `levels` and the tables' shapes,
// which must agree.
absl::Status SettleLevels(const v1::FactorGraph& message, const NameList& names,
                          Factors& model) {
  constexpr uint32_t kUnknown = 0;
  std::map<uint32_t, uint32_t> levels;
  for (int i = 0; i < message.levels_size(); ++i) levels[i] = message.levels(i);
  for (int i = 0; i < message.factors_size(); ++i) {
    const auto& shape = message.factors(i).shape();
    const std::vector<uint32_t>& sites = model.tables[i].sites;
    if (!shape.empty() && std::cmp_not_equal(shape.size(), sites.size()))
      return BadFactor(
          i, "has ", sites.size(),
          " variables, so its table needs as many sides; got the shape ",
          ShapeText({shape.begin(), shape.end()}));
    for (int k = 0; k < std::ssize(sites); ++k) {
      const std::string name = names.empty()
                                   ? absl::StrCat(sites[k])
                                   : names[static_cast<int>(sites[k])];
      if (!message.levels().empty() && !levels.contains(sites[k]))
        return BadFactor(i, "has the variable ", name,
                         ", but `levels` has only ", message.levels_size());
      uint32_t& known = levels.emplace(sites[k], kUnknown).first->second;
      if (shape.empty()) continue;
      if (shape[k] == 0 || shape[k] > kMostLevels)
        return BadFactor(i, "must give each variable from 1 to ", kMostLevels,
                         " levels");
      if (known != kUnknown && known != shape[k])
        return BadFactor(i, "gives the variable ", name, " ", shape[k],
                         " levels, but elsewhere it has ", known,
                         "; a table's sides go in the order of its variables");
      known = shape[k];
    }
  }
  for (const auto& [variable, count] : levels) {
    if (variable != model.levels.size())
      return Invalid(
          "factors", "no factor has the variable ", model.levels.size(),
          "; count variables from 0, or name them, or give `levels`");
    model.levels.push_back(count != kUnknown ? count : 2);
  }
  if (levels.empty() ||
      (!names.empty() && std::cmp_not_equal(names.size(), levels.size())))
    return Invalid("levels",
                   "`factors` must have some variable, and if they are named "
                   "`levels` must have one number for each");
  for (int i = 0; i < message.factors_size(); ++i) {
    double size = 1;
    for (const uint32_t variable : model.tables[i].sites)
      size *= model.levels[variable];
    if (size != message.factors(i).table_size())
      return BadFactor(i, "needs ", size, " entries; got ",
                       message.factors(i).table_size(),
                       ". Give its table a shape, or give `levels`");
  }
  return absl::OkStatus();
}

// For each variable, this lists the levels that are still open, in rising
// order. An empty list stands for all of them, which saves memory.
class OpenLevels {
 public:
  explicit OpenLevels(const FactorInput& input)
      : levels_(input.levels), open_(levels_.size()) {
    for (const auto& [variable, level] : input.clamps)
      open_[variable] = {level};
  }

  uint32_t count(uint32_t variable) const {
    return open_[variable].empty()
               ? levels_[variable]
               : static_cast<uint32_t>(open_[variable].size());
  }
  int32_t at(uint32_t variable, int32_t index) const {
    return open_[variable].empty() ? index : open_[variable][index];
  }
  // Keeps those for which `keep` is set, of which there must be one.
  void Keep(uint32_t variable, const std::vector<bool>& keep) {
    std::vector<int32_t> kept;
    for (int32_t i = 0; i < std::ssize(keep); ++i) {
      if (keep[i]) kept.push_back(at(variable, i));
    }
    open_[variable] = std::move(kept);
  }

  // Returns the places in a table's scope of the variables that are not fixed.
  std::vector<size_t> FreePlaces(const Table& table) const {
    std::vector<size_t> places;
    for (size_t i = 0; i < table.sites.size(); ++i) {
      if (count(table.sites[i]) > 1) places.push_back(i);
    }
    return places;
  }

  // Calls visit(weight, indices) for each of a table's entries at open levels,
  // in order. The indices count among each variable's open levels.
  void ForEachEntry(const Table& table, auto visit) const {
    const std::vector<size_t> free = FreePlaces(table);
    std::vector<int32_t> indices(table.sites.size());
    std::vector<size_t> strides(indices.size());
    size_t entry = 0;
    for (size_t i = indices.size(), stride = 1; i-- > 0;
         stride *= levels_[table.sites[i]]) {
      strides[i] = stride;
      entry += stride * at(table.sites[i], 0);
    }
    for (bool has_more = true; has_more;) {
      visit(table.weights[entry], indices);
      has_more = false;
      for (size_t k = free.size(); !has_more && k-- > 0;) {
        const size_t i = free[k];
        entry -= strides[i] * at(table.sites[i], indices[i]);
        has_more = std::cmp_less(++indices[i], count(table.sites[i]));
        if (!has_more) indices[i] = 0;
        entry += strides[i] * at(table.sites[i], indices[i]);
      }
    }
  }

 private:
  std::vector<uint32_t> levels_;
  std::vector<std::vector<int32_t>> open_;
};

absl::Status Contradiction(const FactorInput& input, size_t table) {
  return Invalid(
      "factors", "the model has no allowed state: factor ", table,
      ", counting from 0, is 0 in every state that the other factors ",
      input.clamps.empty() ? "allow" : "and the evidence allow");
}

// This is arc consistency. Stopping early only leaves more levels open, so each
// table is read a limited number of times, which keeps the check quick.
absl::Status RuleOutLevels(const FactorInput& input, OpenLevels& open) {
  constexpr int kMostReadings = 8;
  std::vector<std::vector<uint32_t>> tables_of(input.levels.size());
  std::deque<uint32_t> queue;
  std::vector<bool> is_queued(input.tables.size());
  std::vector<int> readings(input.tables.size());
  for (uint32_t i = 0; i < input.tables.size(); ++i) {
    if (std::ranges::count(input.tables[i].weights, 0) == 0) continue;
    for (const uint32_t variable : input.tables[i].sites)
      tables_of[variable].push_back(i);
    queue.push_back(i);
    is_queued[i] = true;
  }
  for (; !queue.empty(); queue.pop_front()) {
    const Table& table = input.tables[queue.front()];
    std::vector<std::vector<bool>> is_used;
    is_used.reserve(table.sites.size());
    for (const uint32_t variable : table.sites)
      is_used.emplace_back(open.count(variable), open.count(variable) == 1);
    const std::vector<size_t> free = open.FreePlaces(table);
    bool has_any = false;
    open.ForEachEntry(table,
                      [&](double weight, const std::vector<int32_t>& indices) {
                        has_any |= weight > 0;
                        if (weight == 0) return;
                        for (const size_t i : free)
                          is_used[i][indices[i]] = true;
                      });
    if (!has_any) return Contradiction(input, queue.front());
    for (size_t i = 0; i < is_used.size(); ++i) {
      if (std::count(is_used[i].begin(), is_used[i].end(), false) == 0)
        continue;
      open.Keep(table.sites[i], is_used[i]);
      for (const uint32_t other : tables_of[table.sites[i]]) {
        if (is_queued[other] || ++readings[other] >= kMostReadings) continue;
        queue.push_back(other);
        is_queued[other] = true;
      }
    }
    is_queued[queue.front()] = false;
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<FactorInput> CheckFactorGraph(const v1::FactorGraph& message) {
  if (message.has_uai() != message.factors().empty())
    return Invalid("uai", "give one of `uai` and `factors`");
  if (message.has_uai() && !message.levels().empty())
    return Invalid("levels", "`levels` goes only with `factors`");
  Factors model;
  NameList names;
  Remarks remarks;
  if (message.has_uai()) {
    RO_ASSIGN_OR_RETURN(model, ParseUai(message.uai().text(), remarks));
  } else {
    RO_RETURN_IF_ERROR(CopyFactors(message, model, names));
    RO_RETURN_IF_ERROR(SettleLevels(message, names, model));
  }
  GraphInput variables("factors",
                       {static_cast<uint32_t>(model.levels.size()), {}}, names);
  FactorInput input{
      std::move(model), std::move(variables), {}, std::move(remarks)};
  RO_ASSIGN_OR_RETURN(
      input.clamps,
      input.variables.FindClamps(message.clamp(), input.remarks.warnings));
  for (const auto& [variable, level] : input.clamps) {
    if (level < 0 || std::cmp_greater_equal(level, input.levels[variable]))
      return Invalid("clamp", "`clamp`: the levels of variable ",
                     input.variables.NameOf(variable), " are from 0 to ",
                     input.levels[variable] - 1, "; got ", level);
  }
  if (!message.has_evidence()) return input;
  RO_ASSIGN_OR_RETURN(const auto evidence,
                      ParseEvidence(message.evidence().text(), input.levels));
  for (const auto& [variable, level] : evidence) {
    if (std::cmp_not_equal(input.clamps.emplace(variable, level).first->second,
                           level))
      return Invalid("evidence", "`evidence`: variable ", variable,
                     " is given two levels");
  }
  return input;
}

absl::StatusOr<Sites> FactorSites(const FactorInput& input) {
  OpenLevels open(input);
  RO_RETURN_IF_ERROR(RuleOutLevels(input, open));
  Sites sites{{1, {}, {}, nullptr}};
  models::SiteLaw& law = sites.law;
  std::vector<uint32_t> number(input.levels.size());
  for (uint32_t variable = 0; variable < number.size(); ++variable) {
    if (open.count(variable) == 1) continue;
    number[variable] = law.graph.vertices++;
    law.own_levels.push_back(open.count(variable));
    law.levels = std::max(law.levels, open.count(variable));
  }
  for (size_t i = 0; i < input.tables.size(); ++i) {
    Table table;
    for (const uint32_t variable : input.tables[i].sites) {
      if (open.count(variable) > 1) table.sites.push_back(number[variable]);
    }
    open.ForEachEntry(input.tables[i],
                      [&](double weight, const auto& /*indices*/) {
                        table.weights.push_back(weight);
                      });
    if (std::ranges::max(table.weights) == 0) return Contradiction(input, i);
    if (table.sites.empty()) {
      sites.left_out += std::log(table.weights[0]);
    } else {
      law.tables.push_back(std::move(table));
    }
  }
  sites.finish = [open = std::make_shared<const OpenLevels>(std::move(open)),
                  free = law.graph.vertices](std::span<int32_t> values) {
    for (uint32_t variable = values.size(), left = free; variable-- > 0;)
      values[variable] =
          open->at(variable, open->count(variable) > 1 ? values[--left] : 0);
  };
  return sites;
}

}  // namespace readonce::catalog
