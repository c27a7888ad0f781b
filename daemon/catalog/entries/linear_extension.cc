// The model linear-extension: uniform orderings that respect a partial order.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "daemon/catalog/site_model.h"
#include "daemon/models/orders/adjacent_swaps.h"
#include "daemon/models/orders/ideal_tables.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

using SharedOrder = std::shared_ptr<const models::PartialOrder>;

absl::Status CheckNoCycle(const GraphInput& input, const Graph& graph) {
  constexpr size_t kMostNamed = 20;
  const std::vector<uint32_t> cycle = models::FindCycle(graph);
  if (cycle.empty()) return absl::OkStatus();
  std::string text;
  for (size_t i = 0; i < std::min(cycle.size(), kMostNamed); ++i)
    absl::StrAppend(&text, input.NameOf(cycle[i]), " before ");
  if (cycle.size() > kMostNamed)
    absl::StrAppend(&text, cycle.size() - kMostNamed, " others before ");
  return Invalid("graph", "`graph` has a cycle, so no order fits it: ", text,
                 input.NameOf(cycle[0]), "; remove one of those edges");
}

TableMethod Ideals(const SharedOrder& order) {
  const double size = order->size();
  constexpr double kWorkAnItem = 30;
  return {
      {"ideals", "add edges so that fewer items are unrelated"},
      models::IdealTables::kWorkAMove * size,
      kWorkAnItem * size,
      [=](double most_bytes,
          entropy::BitStream& bits) -> std::optional<TableLayout> {
        // Their size is known only once they are built.
        const double before = bits.work();
        std::optional<models::IdealTables> found = models::IdealTables::Find(
            *order, most_bytes / 2 / models::IdealTables::kBytesAMove, bits);
        if (!found) return std::nullopt;
        const auto tables =
            std::make_shared<const models::IdealTables>(*std::move(found));
        const double log_count =
            tables->log_count() + order->LogInterleavings();
        return TableLayout{
            models::IdealTables::kBytesAMove * tables->moves(),
            bits.work() - before,
            100 + kWorkAnItem * size,
            log_count / std::numbers::ln2,
            [=](entropy::BitStream&) -> DrawFromTables {
              return [=](entropy::BitStream& bits, v1::Sample& sample) {
                std::vector<uint32_t> items(order->size());
                tables->Draw(items, bits);
                order->Interleave(items, ValuesOf(sample, items.size()), bits);
              };
            },
            [=](entropy::BitStream&) { return log_count; }};
      }};
}

Candidate BySwaps(const SharedOrder& order) {
  using models::AdjacentSwaps;
  uint32_t largest = 0;
  for (size_t i = 0; i < order->ends().size(); ++i)
    largest = std::max(largest,
                       order->ends()[i] - (i > 0 ? order->ends()[i - 1] : 0));
  const double sweeps = AdjacentSwaps::SweepsFor(largest);
  return {.name = "swaps",
          .build =
              [order] {
                return ByCftp(
                    AdjacentSwaps(order), {"swaps", "use fewer items"},
                    [](const AdjacentSwaps& model,
                       const AdjacentSwaps::State& state,
                       entropy::BitStream& bits, v1::Sample& sample) {
                      model.order().Interleave(
                          state, ValuesOf(sample, state.size()), bits);
                    });
              },
          .forecast =
              [work = sweeps * AdjacentSwaps::kWorkASwap * order->size()](
                  const PlanOptions&) { return Forecast{.least_work = work}; },
          .objection = order->size() > AdjacentSwaps::kMostItems
                           ? absl::StrCat("takes at most ",
                                          AdjacentSwaps::kMostItems, " items")
                           : ""};
}

double LogWeightOfOrder(const Graph& graph, SiteModel::State vertices) {
  std::vector<int64_t> place_of(graph.vertices, -1);
  for (int64_t place = 0; place < std::ssize(vertices); ++place) {
    if (std::exchange(place_of[vertices[place]], place) >= 0) return -HUGE_VAL;
  }
  return std::ranges::any_of(graph.edges,
                             [&](const Edge& edge) {
                               return edge.weight != 0 &&
                                      place_of[edge.from] > place_of[edge.to];
                             })
             ? -HUGE_VAL
             : 0;
}

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::LinearExtension& message) {
  RO_ASSIGN_OR_RETURN(
      const GraphInput input,
      GraphInput::CheckEdges(message.graph(),
                             {.directed = true, .counts_repeats = false}, 0));
  const Graph graph = input.Build();
  RO_RETURN_IF_ERROR(CheckNoCycle(input, graph));
  const auto order = std::make_shared<const models::PartialOrder>(graph);
  Recipe recipe = input.StartRecipe(
      Integers("vertex", 0, input.vertices() - 1, v1::Drawing::KIND_ORDER));
  // The names are those of the values, not of their places.
  recipe.layout.mutable_names()->Swap(recipe.layout.mutable_value_names());
  if (order->size() <= models::AdjacentSwaps::kMostItems)
    recipe.shared_bytes += std::pow(order->size() + 1, 2);
  recipe.site_model = [input, order] {
    SiteModel model{SiteModel::Range(0, order->size()),
                    std::bind_front(LogWeightOfOrder, input.Build())};
    model.counters = {Ideals(order)};
    return model;
  };
  RO_ASSIGN_OR_RETURN(
      recipe.build, Choose(message.method(),
                           {ByTables(Ideals(order), !message.method().empty()),
                            BySwaps(order)}));
  return recipe;
}

}  // namespace readonce::catalog
