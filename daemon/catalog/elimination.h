// The methods that eliminate a graph's vertices one by one.
#ifndef READONCE_DAEMON_CATALOG_ELIMINATION_H_
#define READONCE_DAEMON_CATALOG_ELIMINATION_H_

#include <algorithm>
#include <functional>
#include <span>
#include <string>

#include "daemon/catalog/graph_input.h"
#include "daemon/catalog/tables.h"
#include "daemon/models/elimination/fill_pattern.h"
#include "daemon/models/elimination/site_law.h"

namespace readonce::catalog {

// A law for some of a graph's vertices, and how a sample follows from it.
struct Sites {
  models::SiteLaw law;
  // The sample's values start with the levels. It may be null.
  std::function<void(std::span<int32_t>)> finish = nullptr;
  // The log weight of the model's terms that no site of the law changes. Only
  // solving needs it.
  double left_out = 0;
};

// Returns the encoder for a chain whose state is the levels of these sites, and
// whose samples have so many `values`.
inline auto EncoderOf(const Sites& sites, uint32_t values) {
  return [finish = sites.finish, values](
             const auto& /*model*/, const auto& state,
             entropy::BitStream& /*bits*/, v1::Sample& sample) {
    const std::span<int32_t> all = ValuesOf(sample, values);
    std::copy(state.begin(), state.end(), all.begin());
    if (finish) finish(all);
  };
}

// The method "elimination", for samples of so many `values`. `items` counts the
// sites and the pairs that interact.
TableMethod Elimination(uint32_t values, double items,
                        std::function<Sites()> sites, std::string advice);

// Returns a lower bound on the work of eliminating every vertex.
double LeastTableWork(const GraphInput& input, uint32_t levels);

// Elimination() for the sites of a graph, which each have one of so many
// `levels`. `is_named` is as for ByTables().
Candidate ByElimination(bool is_named, const GraphInput& input, uint32_t levels,
                        std::function<Sites()> sites,
                        bool has_every_vertex = true);

// The method "direct", which takes vertices away by the star-mesh rule. Its
// tables take at least `bytes_an_entry` for each edge, old or new, that this
// makes (the fill). `lay_out` may keep both its arguments.
using LayOutFill = std::function<TableLayout(
    std::shared_ptr<const Graph>, std::shared_ptr<const models::FillPattern>)>;
struct FillMethod {
  std::string advice;
  double bytes_an_entry = 0;
  double least_work_per_sample = 0;
  LayOutFill lay_out = nullptr;
};
Candidate ByStarMesh(bool is_named, const GraphInput& input, FillMethod direct);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_ELIMINATION_H_
