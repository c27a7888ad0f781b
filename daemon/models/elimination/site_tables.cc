#include "daemon/models/elimination/site_tables.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "daemon/models/elimination/wide.h"

namespace readonce::models {
namespace {

// The work, in the budget's units, of computing one table entry, of setting up
// one turn, and of drawing one two-level site. They were fitted to timings.
constexpr double kWorkAnEntry = 18;
constexpr double kWorkATurn = 600;
constexpr double kWorkADrawnSite = 9;
// The fixed memory of one turn: its Step in the tables, and its separator in
// the order.
constexpr double kBytesATurn = 256;

// A function of the levels at some turns, the latest first. Its last turn's
// level varies fastest.
struct Factor {
  std::vector<uint32_t> turns;
  std::vector<Wide> values;
};

// Multiplies the factors that end at one turn, and sums over that turn's level.
class Bucket {
 public:
  Bucket(const SiteOrder& order, uint32_t own,
         const std::vector<Factor>& factors)
      : levels_(order.levels[own]),
        depths_(order.separators[own].size() + 1),
        products_(depths_.size() * levels_) {
    const std::vector<uint32_t>& separator = order.separators[own];
    for (size_t i = 0; i < separator.size(); ++i)
      depths_[i + 1].levels = order.levels[separator[i]];
    cursors_.reserve(factors.size());
    for (const Factor& factor : factors) {
      const size_t cursor = cursors_.size();
      cursors_.push_back(factor.values.data());
      size_t stride = factor.values.size();
      size_t depth = 0;
      for (const uint32_t turn :
           std::span(factor.turns).first(factor.turns.size() - 1)) {
        while (separator[depth] != turn) ++depth;
        depths_[++depth].strides.emplace_back(cursor,
                                              stride /= order.levels[turn]);
      }
      depths_[depth].complete.push_back(cursor);
    }
  }

  // Fills a row of `table` and an element of `sums` for each state of the
  // separator.
  void Sum(entropy::Chance* table, Wide* sums, entropy::BitStream& bits) {
    table_ = table;
    sums_ = sums;
    bits_ = &bits;
    const std::vector<Wide> ones(levels_, Wide(1));
    Visit(0, ones.data());
  }

 private:
  // At depth d, the separator's first d levels are set.
  struct Depth {
    uint32_t levels = 0;  // The last site that is set has this many.
    // These are the factors that depend on the last level set, each with how
    // far its cursor moves when that level rises by one.
    std::vector<std::pair<size_t, size_t>> strides;
    // These factors depend on no later level of the separator, so they are
    // multiplied in at this depth.
    std::vector<size_t> complete;
  };

  void Visit(size_t depth, const Wide* product) {
    Wide* const own = &products_[depth * levels_];
    for (const size_t factor : depths_[depth].complete) {
      for (uint32_t level = 0; level < levels_; ++level)
        own[level] = product[level] * cursors_[factor][level];
      product = own;
    }
    if (depth + 1 == depths_.size()) {
      *sums_++ = Wide::Share({product, levels_}, table_);
      table_ += levels_ - 1;
      bits_->Charge(kWorkAnEntry * levels_);
      return;
    }
    const auto& [levels, strides, complete] = depths_[depth + 1];
    for (uint32_t level = 0; level < levels; ++level) {
      Visit(depth + 1, product);
      for (const auto& [factor, stride] : strides) cursors_[factor] += stride;
    }
    for (const auto& [factor, stride] : strides)
      cursors_[factor] -= stride * levels;
  }

  const uint32_t levels_;
  std::vector<Depth> depths_;
  // For each factor, this points at its values for the levels set so far.
  std::vector<const Wide*> cursors_;
  // The partial products are indexed by depth, and then by level.
  std::vector<Wide> products_;
  entropy::Chance* table_ = nullptr;
  Wide* sums_ = nullptr;
  entropy::BitStream* bits_ = nullptr;
};

// Appends the factors of a vertex's field, and of its edges to those that are
// later.
void AddOwnFactors(const SiteLaw& law, const Adjacency& adjacency,
                   const std::vector<uint32_t>& turn_of, uint32_t vertex,
                   std::vector<Factor>& factors) {
  const uint32_t turn = turn_of[vertex];
  Factor& field = factors.emplace_back(Factor{{turn}, {}});
  for (uint32_t level = 0; level < law.levels_of(vertex); ++level)
    field.values.push_back(Wide::Exp(law.field(vertex, level)));
  std::map<uint32_t, double> weights;
  for (const Adjacency::Arc& arc : adjacency[vertex]) {
    if (turn_of[arc.to] > turn) weights[turn_of[arc.to]] += arc.weight;
  }
  for (const auto& [later, weight] : weights) {
    Factor& edge = factors.emplace_back(Factor{{later, turn}, {}});
    edge.values.reserve(size_t{law.levels} * law.levels);
    // Neighbouring pairs of levels often have the same bond, so the last
    // exponential is reused.
    double last = 0;
    Wide value(1);
    for (uint32_t a = 0; a < law.levels; ++a) {
      for (uint32_t b = 0; b < law.levels; ++b) {
        const double bond = law.bond(a, b);
        if (bond != std::exchange(last, bond))
          value = bond == 0 ? Wide(1) : Wide::Exp(weight * bond);
        edge.values.push_back(value);
      }
    }
  }
}

// Counts through the states of some sites, the last fastest, and follows each
// one's place in a table that has these `strides`.
class Odometer {
 public:
  Odometer(std::vector<uint32_t> levels, std::vector<size_t> strides)
      : levels_(std::move(levels)),
        strides_(std::move(strides)),
        digits_(levels_.size()) {}

  size_t place() const { return place_; }
  void Advance() {
    for (size_t i = digits_.size(); i-- > 0;
         digits_[i] = 0, place_ -= strides_[i] * levels_[i]) {
      place_ += strides_[i];
      if (++digits_[i] < levels_[i]) return;
    }
  }

 private:
  const std::vector<uint32_t> levels_;
  const std::vector<size_t> strides_;
  std::vector<uint32_t> digits_;
  size_t place_ = 0;
};

// Transposes a table so that its sites come in a Factor's order.
Factor AsFactor(const SiteLaw::Table& table, const SiteOrder& order,
                const std::vector<uint32_t>& turn_of) {
  std::map<uint32_t, size_t, std::greater<>> stride_of;
  size_t stride = table.weights.size();
  for (const uint32_t site : table.sites)
    stride_of[turn_of[site]] = stride /= order.levels[turn_of[site]];
  Factor factor;
  std::vector<uint32_t> levels;
  std::vector<size_t> strides;
  for (const auto& [turn, own] : stride_of) {
    factor.turns.push_back(turn);
    levels.push_back(order.levels[turn]);
    strides.push_back(own);
  }
  factor.values.reserve(table.weights.size());
  for (Odometer odometer(levels, strides);
       factor.values.size() < table.weights.size(); odometer.Advance())
    factor.values.emplace_back(table.weights[odometer.place()]);
  return factor;
}

double RowsAt(const SiteOrder& order, size_t turn) {
  double rows = 1;
  for (const uint32_t later : order.separators[turn])
    rows *= order.levels[later];
  return rows;
}

}  // namespace

bool TrimFields(SiteLaw& law) {
  constexpr double kNegligible = 800;
  // The most by which its edges can change the log odds of two levels of a
  // site. Beside a hard constraint, even the least likely level may be needed.
  std::vector<double> sway(law.graph.vertices,
                           law.tables.empty() ? 0 : HUGE_VAL);
  double total = 0;
  for (const auto& [from, to, weight] : law.graph.edges) {
    const double most = std::abs(weight) * law.strongest_bond;
    total += std::isfinite(most) ? most : 0;
    sway[from] += 2 * most;
    sway[to] += 2 * most;
  }
  for (size_t vertex = 0; vertex < law.fields.size() / law.levels; ++vertex) {
    const std::span fields(&law.fields[vertex * law.levels], law.levels);
    const double highest = *std::max_element(fields.begin(), fields.end());
    double deepest = 0;
    for (double& field : fields) {
      field -= highest;
      if (-field > sway[vertex] + kNegligible) field = -HUGE_VAL;
      if (std::isfinite(field)) deepest = std::max(deepest, -field);
    }
    total += deepest;
  }
  return total <= Wide::kMostLog;
}

SiteTables::Cost SiteTables::CostOf(const SiteOrder& order) {
  Cost cost;
  // These count the partial sums that are held until each turn uses them, and
  // their total.
  std::vector<double> waiting(order.separators.size());
  double all_waiting = 0;
  double tables = 0;
  for (size_t turn = 0; turn < waiting.size(); ++turn) {
    const std::vector<uint32_t>& separator = order.separators[turn];
    const uint32_t levels = order.levels[turn];
    const double rows = RowsAt(order, turn);
    const auto width = static_cast<double>(separator.size());
    double own = levels * (2 * width + 3);
    for (const uint32_t later : separator)
      own += 1.0 * levels * order.levels[later];
    tables += kBytesATurn + 8 * width + rows * BytesARow(levels);
    all_waiting += rows;
    cost.bytes =
        std::max(cost.bytes, tables + sizeof(Wide) * (all_waiting + own));
    all_waiting -= waiting[turn] + (separator.empty() ? rows : 0);
    if (!separator.empty()) waiting[separator.back()] += rows;
    cost.work +=
        kWorkATurn * (1 + width / 2) + kWorkAnEntry * (levels * rows + own);
    cost.work_a_draw += kWorkADrawnSite * std::log2(levels) + width / 2;
  }
  return cost;
}

SiteTables::SiteTables(const SiteLaw& law, const SiteOrder& order,
                       entropy::BitStream& bits)
    : steps_(order.vertices.size()) {
  const Adjacency adjacency(law.graph);
  std::vector<uint32_t> turn_of(steps_.size());
  for (uint32_t turn = 0; turn < steps_.size(); ++turn)
    turn_of[order.vertices[turn]] = turn;
  // The partial sums that later turns will use, indexed by the turn that uses
  // them and then by the turns that they depend on. Sums that depend on the
  // same turns are multiplied together at once.
  std::vector<std::map<std::vector<uint32_t>, std::vector<Wide>>> waiting(
      steps_.size());
  const auto wait = [&](Factor factor) {
    std::vector<Wide>& product = waiting[factor.turns.back()][factor.turns];
    for (size_t row = 0; row < product.size(); ++row)
      factor.values[row] = factor.values[row] * product[row];
    product = std::move(factor.values);
  };
  for (const SiteLaw::Table& table : law.tables) {
    bits.Charge(kWorkAnEntry * static_cast<double>(table.weights.size()));
    wait(AsFactor(table, order, turn_of));
  }
  for (uint32_t turn = 0; turn < steps_.size(); ++turn) {
    const std::vector<uint32_t>& separator = order.separators[turn];
    Step& step = steps_[steps_.size() - 1 - turn];
    step.vertex = order.vertices[turn];
    step.levels = order.levels[turn];
    // Apart from its earliest turn, a separator lies within that turn's own
    // separator. So it is enough to compare their sizes.
    step.extends = !separator.empty() && separator.back() == turn + 1 &&
                   separator.size() == order.separators[turn + 1].size() + 1;
    for (const uint32_t later : separator) {
      if (!step.extends)
        step.separator.emplace_back(order.vertices[later], order.levels[later]);
    }

    std::vector<Factor> factors;
    for (auto& [turns, values] : std::exchange(waiting[turn], {}))
      factors.push_back({turns, std::move(values)});
    AddOwnFactors(law, adjacency, turn_of, step.vertex, factors);
    std::vector<Wide> sums(static_cast<size_t>(RowsAt(order, turn)));
    step.table.resize(sums.size() * (step.levels - 1));
    Bucket(order, turn, factors).Sum(step.table.data(), sums.data(), bits);
    if (separator.empty()) {
      if (sums[0].is_zero()) throw NoAllowedState();
      log_partition_ += sums[0].Log();
    } else {
      wait({separator, std::move(sums)});
    }
  }
}

// It follows Draw(), with the chance of every row in place of one row. A turn's
// separator lies within its earliest turn, the parent, and that one's
// separator. So its rows' chances are sums of the parent's entries.
SiteTables::Solution SiteTables::Solve(const SiteOrder& order,
                                       entropy::BitStream& bits) const {
  const auto turns = static_cast<uint32_t>(steps_.size());
  std::vector<std::vector<uint32_t>> children(turns);
  for (uint32_t turn = 0; turn < turns; ++turn) {
    if (!order.separators[turn].empty())
      children[order.separators[turn].back()].push_back(turn);
  }
  Solution solution{log_partition_, std::vector<std::vector<double>>(turns)};
  std::vector<std::vector<double>> row_chances(turns, {1});
  for (uint32_t turn = turns; turn-- > 0;) {
    const Step& step = steps_[turns - 1 - turn];
    const uint32_t levels = step.levels;
    const std::vector<double> rows = std::exchange(row_chances[turn], {});
    const auto chance_of = [&](size_t row, uint32_t level) {
      const entropy::Chance* const sums = &step.table[row * (levels - 1)];
      const entropy::Chance share =
          (level + 1 < levels ? sums[level] : entropy::kCertain) -
          (level > 0 ? sums[level - 1] : 0);
      return rows[row] * static_cast<double>(share) /
             static_cast<double>(entropy::kCertain);
    };
    std::vector<double>& marginals = solution.marginals[step.vertex];
    marginals.resize(levels);
    for (size_t row = 0; row < rows.size(); ++row) {
      for (uint32_t level = 0; level < levels; ++level)
        marginals[level] += chance_of(row, level);
    }
    const std::vector<uint32_t>& own = order.separators[turn];
    for (const uint32_t child : children[turn]) {
      // How far the child's row moves with the level at each turn of `own`.
      std::vector<size_t> strides(own.size());
      std::vector<uint32_t> sides(own.size());
      size_t size = levels;
      for (size_t i = own.size(); i-- > 0;) {
        sides[i] = order.levels[own[i]];
        if (std::ranges::count(order.separators[child], own[i]) > 0)
          strides[i] = std::exchange(size, size * sides[i]);
      }
      std::vector<double>& sums = row_chances[child];
      sums.assign(size, 0);
      Odometer first(std::move(sides), std::move(strides));
      for (size_t row = 0; row < rows.size(); ++row, first.Advance()) {
        for (uint32_t level = 0; level < levels; ++level)
          sums[first.place() + level] += chance_of(row, level);
        bits.Charge(4.0 * levels);
      }
    }
  }
  return solution;
}

void SiteTables::Draw(std::span<int32_t> levels,
                      entropy::BitStream& bits) const {
  // This is the row that a step which `extends` the last one has.
  size_t extended = 0;
  for (const Step& step : steps_) {
    size_t row = step.extends ? extended : 0;
    for (const auto& [other, count] : step.separator)
      row = row * count + levels[other];
    const size_t level =
        step.levels == 2
            ? (entropy::LazyUniform(bits).Below(step.table[row]) ? 0 : 1)
            : entropy::DrawIndexBefore(
                  {&step.table[row * (step.levels - 1)], step.levels - 1},
                  bits);
    levels[step.vertex] = static_cast<int32_t>(level);
    extended = row * step.levels + level;
  }
}

}  // namespace readonce::models
