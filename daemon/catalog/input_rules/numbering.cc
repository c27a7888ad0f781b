#include "daemon/catalog/input_rules/numbering.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

#include "daemon/catalog/input_rules/matrix_view.h"

namespace readonce::catalog {
namespace {

std::array<const google::protobuf::RepeatedField<uint32_t>*, 3> ListsOf(
    const v1::Graph& graph) {
  return {&graph.u(), &graph.v(), &graph.lone()};
}

}  // namespace

uint32_t HighestVertex(const v1::Graph& graph) {
  uint32_t highest = 0;
  for (const auto* list : ListsOf(graph)) {
    for (const uint32_t vertex : *list) highest = std::max(highest, vertex);
  }
  return highest;
}

std::vector<uint32_t> NumbersInUse(const v1::Graph& graph) {
  std::vector<uint32_t> used;
  if (const uint32_t highest = HighestVertex(graph);
      highest < MostVerticesFor(graph.u_size())) {
    std::vector<bool> seen(highest + 1);
    for (const auto* list : ListsOf(graph)) {
      for (const uint32_t vertex : *list) seen[vertex] = true;
    }
    for (uint32_t vertex = 0; vertex <= highest; ++vertex) {
      if (seen[vertex]) used.push_back(vertex);
    }
    return used;
  }
  for (const auto* list : ListsOf(graph))
    used.insert(used.end(), list->begin(), list->end());
  std::sort(used.begin(), used.end());
  used.erase(std::unique(used.begin(), used.end()), used.end());
  return used;
}

bool HasUnusedNumbers(const v1::Graph& graph) {
  if (!graph.numbering().empty() || !graph.names().empty() ||
      graph.vertices() > 0)
    return false;
  const std::vector<uint32_t> used = NumbersInUse(graph);
  return !used.empty() && used.back() >= used.size();
}

absl::Status Renumber(const std::string& numbering, v1::Graph& graph) {
  if (numbering == "0") return absl::OkStatus();
  graph.clear_numbering();
  // A graph that gives its names or its number of vertices already counts from
  // 0.
  if (!graph.names().empty() || graph.vertices() > 0) return absl::OkStatus();
  std::vector<uint32_t> numbers = NumbersInUse(graph);
  if (numbers.empty()) return absl::OkStatus();
  const bool from_one = numbering == "1";
  if (from_one) {
    if (numbers[0] == 0 || numbers.back() > MostVerticesFor(graph.u_size()))
      return Invalid("numbering", "`numbering` is 1, but `graph` has a vertex ",
                     numbers[0] == 0 ? 0 : numbers.back(),
                     "; give `numbering` ", numbers[0] == 0 ? "0" : "names");
    numbers.resize(numbers.back());
    std::iota(numbers.begin(), numbers.end(), 1);
  }
  for (auto* list :
       {graph.mutable_u(), graph.mutable_v(), graph.mutable_lone()}) {
    for (uint32_t& vertex : *list)
      vertex = from_one ? vertex - 1
                        : std::ranges::lower_bound(numbers, vertex) -
                              numbers.begin();
  }
  graph.set_vertices(numbers.size());
  for (const uint32_t number : numbers) graph.add_names(absl::StrCat(number));
  return absl::OkStatus();
}

void AbsorbLoneVertices(v1::Graph& graph) {
  if (graph.lone().empty()) return;
  // The count is capped at one above the limit, so that the later check of the
  // graph refuses it.
  const uint64_t needed = uint64_t{HighestVertex(graph)} + 1;
  graph.set_vertices(
      std::max<uint64_t>(graph.vertices(), std::min(needed, kMaxVertices + 1)));
  graph.clear_lone();
}

}  // namespace readonce::catalog
