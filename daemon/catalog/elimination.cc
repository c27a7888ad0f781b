#include "daemon/catalog/elimination.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "daemon/models/elimination/site_tables.h"

namespace readonce::catalog {
namespace {

// Lower bounds on the work of finding an order, for each vertex and edge; of
// filling an entry of a table; and of drawing a site.
constexpr double kLeastWorkAnItem = 2000;
constexpr double kLeastWorkAnEntry = 9;
constexpr double kLeastWorkADrawnSite = 9;
// The search for an order takes no notice of the limit, so that a seed's
// samples do not depend on it.
constexpr double kMostTableBytes = 0x1p36;
constexpr double kSearchBytesAnItem = 200;
// What a sample takes besides its sites.
constexpr double kWorkASample = 60;

std::optional<TableLayout> LayOutSites(Sites sites, uint32_t values,
                                       entropy::BitStream& bits) {
  if (!models::TrimFields(sites.law)) {
    throw entropy::Interrupted(Fail(v1::Failure::REASON_BEYOND_LIMIT, "method",
                                    "method elimination needs couplings that "
                                    "sum to at most 1e15 in size; lower them"));
  }
  const models::SiteLaw& law = sites.law;
  std::optional<models::SiteOrder> order = models::FindSiteOrder(
      law,
      kMostTableBytes / models::SiteTables::BytesARow(
                            law.own_levels.empty() ? law.levels : 2),
      bits);
  if (!order) return std::nullopt;
  const models::SiteTables::Cost cost = models::SiteTables::CostOf(*order);
  double most_bits = 0;
  for (const uint32_t levels : order->levels) most_bits += std::log2(levels);
  const auto shared =
      std::make_shared<const std::pair<Sites, models::SiteOrder>>(
          std::move(sites), *std::move(order));
  return TableLayout{
      cost.bytes,
      cost.work,
      kWorkASample + cost.work_a_draw,
      most_bits,
      [shared, values](entropy::BitStream& bits) -> DrawFromTables {
        const auto& [sites, order] = *shared;
        return [tables = models::SiteTables(sites.law, order, bits),
                finish = sites.finish, values,
                room = std::max(values, sites.law.graph.vertices)](
                   entropy::BitStream& bits, v1::Sample& sample) {
          const std::span<int32_t> levels = ValuesOf(sample, room);
          tables.Draw(levels, bits);
          if (finish) finish(levels);
          sample.mutable_values()->Truncate(static_cast<int>(values));
        };
      },
      [shared](entropy::BitStream& bits) {
        return models::SiteTables(shared->first.law, shared->second, bits)
            .log_partition();
      }};
}

}  // namespace

// In any order, a grid has a separator as large as its second longest side, or
// about half its cross-section. A honeycomb's may be half as large. To cut a
// flat grid across an axis that wraps takes two cuts, less at most two sites.
double LeastTableWork(const GraphInput& input, uint32_t levels) {
  if (!input.grid()) return 0;
  std::vector<uint32_t> sides = input.grid()->sides();
  std::sort(sides.rbegin(), sides.rend());
  const double width = sides[1] *
                       std::max(sides.size() == 3 ? sides[2] / 2.0 : 1, 1.0) /
                       (input.grid()->lattice == GridShape::kHoneycomb ? 2 : 1);
  const GridShape& grid = *input.grid();
  const double round_about =
      grid.layers > 0 || grid.lattice == GridShape::kHoneycomb
          ? 0
          : std::min(grid.rows * (grid.Wraps(GridShape::kColumns) ? 2.0 : 1),
                     grid.columns * (grid.Wraps(GridShape::kRows) ? 2.0 : 1)) -
                2;
  return std::min(
      kLeastWorkAnEntry * std::pow(levels, std::max(width, round_about)),
      1e100);
}

TableMethod Elimination(uint32_t values, double items,
                        std::function<Sites()> sites, std::string advice) {
  return {{"elimination", std::move(advice)},
          kLeastWorkAnItem * items,
          kWorkASample + kLeastWorkADrawnSite * values,
          [values, items, sites = std::move(sites)](
              double most_bytes,
              entropy::BitStream& bits) -> std::optional<TableLayout> {
            if (kSearchBytesAnItem * items > most_bytes) return std::nullopt;
            return LayOutSites(sites(), values, bits);
          }};
}

Candidate ByElimination(bool is_named, const GraphInput& input, uint32_t levels,
                        std::function<Sites()> sites, bool has_every_vertex) {
  TableMethod method = Elimination(
      input.vertices(), input.vertices() + static_cast<double>(input.edges()),
      std::move(sites), "use a smaller or sparser graph");
  if (has_every_vertex) method.least_work += LeastTableWork(input, levels);
  return ByTables(std::move(method), is_named);
}

Candidate ByStarMesh(bool is_named, const GraphInput& input,
                     FillMethod direct) {
  return ByTables(
      {{"direct", direct.advice},
       models::FillPattern::LeastWork(input.vertices(),
                                      static_cast<double>(input.edges())),
       kWorkASample + direct.least_work_per_sample,
       [input, direct](double most_bytes,
                       entropy::BitStream& bits) -> std::optional<TableLayout> {
         const auto graph = std::make_shared<const Graph>(input.Build());
         std::optional<models::FillPattern> pattern = models::FillPattern::Find(
             *graph, most_bytes / direct.bytes_an_entry, bits);
         if (!pattern) return std::nullopt;
         TableLayout layout = direct.lay_out(
             graph,
             std::make_shared<const models::FillPattern>(*std::move(pattern)));
         layout.work_per_sample += kWorkASample;
         return layout;
       }},
      is_named);
}

}  // namespace readonce::catalog
