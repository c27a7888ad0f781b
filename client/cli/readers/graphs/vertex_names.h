// Numbers a graph's vertices from their names, in the order in which a reader
// first meets them.
#ifndef READONCE_CLIENT_CLI_READERS_GRAPHS_VERTEX_NAMES_H_
#define READONCE_CLIENT_CLI_READERS_GRAPHS_VERTEX_NAMES_H_

#include <cstdint>
#include <optional>
#include <string>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/string_view.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::cli {

class VertexNamer {
 public:
  explicit VertexNamer(v1::Graph& graph) : graph_(graph) {}

  uint32_t Add(absl::string_view name) {
    const auto [entry, is_new] = places_.try_emplace(name, graph_.names_size());
    if (is_new) graph_.add_names(entry->first);
    return entry->second;
  }
  // Starts to fetch the name's entry, which in a large graph is far from the
  // cache.
  void Expect(absl::string_view name) const { places_.prefetch(name); }
  std::optional<uint32_t> Find(absl::string_view name) const {
    const auto entry = places_.find(name);
    return entry == places_.end() ? std::nullopt : std::optional(entry->second);
  }

 private:
  v1::Graph& graph_;
  absl::flat_hash_map<std::string, uint32_t> places_;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_GRAPHS_VERTEX_NAMES_H_
