// The model domino: uniform domino tilings of a region, as each cell's partner.
#include <algorithm>
#include <cmath>

#include "daemon/catalog/domino_input.h"
#include "daemon/catalog/site_model.h"
#include "daemon/models/lattices/domino_heights.h"
#include "daemon/models/lattices/domino_shuffling.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

using models::Board;
using models::Enclosure;

constexpr const char* kSmallerRegion = "use a smaller region";

TableMethod Shuffling(const DominoInput& input) {
  // These are the work of tabulating a block, and of passing one in a draw.
  constexpr double kWorkATabledBlock = 30;
  constexpr double kWorkADrawnBlock = 6;
  const bool has_tables = input.aztec == 0;
  const int32_t order = !has_tables ? input.aztec
                        : input.region != nullptr
                            ? Enclosure::LeastOrder(*input.region)
                            : (input.rows + input.columns - 1) / 2;
  const double least = Enclosure::Blocks(order);
  const auto lay_out =
      [=](double most_bytes,
          entropy::BitStream& bits) -> std::optional<TableLayout> {
    if (has_tables && sizeof(entropy::Chance) * least > most_bytes)
      return std::nullopt;
    const std::optional<Enclosure> found =
        has_tables ? Enclosure::Find(input.Build(), bits)
                   : Enclosure{input.aztec};
    if (!found)
      throw entropy::Interrupted(
          Fail(v1::Failure::REASON_BEYOND_LIMIT, "method",
               "method shuffling needs a region whose holes and surroundings "
               "have a tiling too"));
    const auto enclosure = std::make_shared<const Enclosure>(*found);
    const double blocks = Enclosure::Blocks(found->order);
    const double tabled = found->rest.empty() ? 0 : blocks;
    const double places = 4.0 * found->order * found->order;
    return TableLayout{
        sizeof(entropy::Chance) * tabled + (tabled > 0 ? 24 : 2) * places,
        kWorkATabledBlock * tabled + 10 * places,
        100 + kWorkADrawnBlock * blocks + 5 * places,
        blocks / 2,
        [=](entropy::BitStream& bits) -> DrawFromTables {
          return [shuffling =
                      models::DominoShuffling(input.Build(), *enclosure, bits),
                  cells = input.rows * input.columns](entropy::BitStream& bits,
                                                      v1::Sample& sample) {
            shuffling.Draw(ValuesOf(sample, cells), bits);
          };
        },
        [=](entropy::BitStream& bits) {
          return models::DominoShuffling(input.Build(), *enclosure, bits)
              .log_count();
        }};
  };
  // A region may turn out to be a whole diamond, which needs no tables.
  return {{"shuffling", kSmallerRegion},
          has_tables && input.region == nullptr ? kWorkATabledBlock * least : 0,
          kWorkADrawnBlock * least,
          lay_out};
}

// Each place for a domino is a site, and each cell's table asks for exactly one
// of those that cover it.
Sites DominoSites(const DominoInput& input) {
  const Board board = input.Build();
  Sites sites{{2, {}, {}, nullptr}};
  std::vector<models::SiteLaw::Table>& tables = sites.law.tables;
  tables.resize(board.cells());
  std::vector<std::pair<int32_t, int32_t>> places;
  for (int32_t cell = 0; cell < board.cells(); ++cell) {
    for (const int32_t other : board.Around(cell)) {
      if (board.inside[cell] == 0 || other < cell) continue;
      for (const int32_t half : {cell, other})
        tables[half].sites.push_back(sites.law.graph.vertices);
      ++sites.law.graph.vertices;
      places.emplace_back(cell, other);
    }
  }
  std::erase_if(tables, [](const auto& table) { return table.sites.empty(); });
  for (auto& [covering, weights] : tables) {
    weights.resize(size_t{1} << covering.size());
    for (size_t one = 1; one < weights.size(); one *= 2) weights[one] = 1;
  }
  sites.finish = [places](std::span<int32_t> values) {
    const std::vector<int32_t> is_laid(values.begin(), values.end());
    std::ranges::fill(values, Board::kNone);
    for (size_t i = 0; i < places.size(); ++i) {
      const auto [one, other] = places[i];
      if (is_laid[i] != 0) values[values[one] = other] = one;
    }
  };
  return sites;
}

TableMethod DominoElimination(const DominoInput& input) {
  const auto cells = static_cast<uint32_t>(input.rows * input.columns);
  const double inside =
      input.region != nullptr
          ? static_cast<double>(std::ranges::count(input.region->inside, 1))
          : cells / 2.0;
  // A cell has two sites, and its table joins six pairs of them.
  TableMethod method =
      Elimination(cells, 8 * inside, std::bind_front(DominoSites, input),
                  "use a narrower region");
  if (input.region == nullptr)
    method.least_work += std::exp2(std::min({input.rows, input.columns, 300}));
  return method;
}

Candidate ByHeights(const DominoInput& input) {
  const Build build = [input]() -> std::unique_ptr<Planner> {
    const Board board = input.Build();
    std::optional<models::DominoHeights> chain =
        models::DominoHeights::Of(board, board.Cover());
    if (!chain)
      return Refusing(
          Fail(v1::Failure::REASON_BEYOND_LIMIT, "method",
               "method glauber cannot hold the heights of so long a region"));
    return ByCftp(*std::move(chain),
                  {"glauber",
                   absl::StrCat(kSmallerRegion, input.region != nullptr
                                                    ? ", make its holes smaller"
                                                    : "")},
                  [cells = board.cells()](
                      const models::DominoHeights& model, const auto& state,
                      entropy::BitStream& /*bits*/, v1::Sample& sample) {
                    model.Decode(state, ValuesOf(sample, cells));
                  });
  };
  // Building the chain takes this much for each cell.
  constexpr double kSetupACell = 600;
  const double cells = 1.0 * input.rows * input.columns;
  // The bounds of a rectangle or a diamond take more sweeps to meet than this,
  // and a sweep takes a quarter of a unit for each cell.
  const double sweeps =
      input.region == nullptr
          ? std::pow(std::min(input.rows, input.columns), 2) / 2
          : 1;
  return {"glauber", Candidate::kChain, build, [=](const PlanOptions&) {
            return Forecast{.least_work = sweeps * cells / 4,
                            .least_setup = cftp::Pilot::kNegligibleWork +
                                           kSetupACell * cells};
          }};
}

double LogWeightOfTiling(const Board& board, SiteModel::State partners) {
  for (int32_t cell = 0; cell < board.cells(); ++cell) {
    const int32_t other = partners[cell];
    if (board.inside[cell] == 0
            ? other != Board::kNone
            : other == Board::kNone || partners[other] != cell ||
                  std::ranges::count(board.Around(cell), other) == 0)
      return -HUGE_VAL;
  }
  return 0;
}

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::Domino& message) {
  RO_ASSIGN_OR_RETURN(const DominoInput input, CheckDomino(message));
  const bool is_named = !message.method().empty();
  Candidate heights = ByHeights(input);
  // Shuffling is the quicker for any whole diamond.
  heights.forecast =
      input.aztec == 0 ? heights.forecast : [](const PlanOptions&) {
        return Forecast{.last_resort = true};
      };
  RO_ASSIGN_OR_RETURN(
      const Build build,
      Choose(message.method(), {ByTables(Shuffling(input), is_named), heights,
                                ByTables(DominoElimination(input), is_named)}));
  const auto cells = static_cast<uint32_t>(input.rows * input.columns);
  Recipe recipe = ArrayRecipe(
      {static_cast<uint32_t>(input.rows), static_cast<uint32_t>(input.columns)},
      Integers("partner", Board::kNone, cells - 1, v1::Drawing::KIND_DOMINOES),
      build);
  // While the chain is built, each corner has several lists of edges.
  constexpr double kChainBytesACell = 300;
  if (message.method() != "shuffling")
    recipe.shared_bytes += kChainBytesACell * cells;
  recipe.site_model = [input, cells] {
    SiteModel model{SiteModel::Range(Board::kNone, cells + 1),
                    std::bind_front(LogWeightOfTiling, input.Build())};
    model.counters = {Shuffling(input), DominoElimination(input)};
    std::ranges::stable_sort(model.counters, {}, &TableMethod::least_work);
    return model;
  };
  return recipe;
}

}  // namespace readonce::catalog
