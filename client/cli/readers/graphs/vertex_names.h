// Numbers a graph's vertices from their names, in the order in which a reader
// first meets them.
#ifndef READONCE_CLIENT_CLI_READERS_GRAPHS_VERTEX_NAMES_H_
#define READONCE_CLIENT_CLI_READERS_GRAPHS_VERTEX_NAMES_H_

#include <cstdint>
#include <optional>
#include <string>
#include <tuple>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/string_view.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::cli {

class VertexNamer {
 public:
  explicit VertexNamer(v1::Graph& graph) : graph_(graph) {}

  uint32_t Add(absl::string_view name) {
    const auto next = static_cast<uint32_t>(graph_.names_size());
    const uint32_t place =
        IsShort(name) ? short_.try_emplace(Packed(name), next).first->second
                      : long_.try_emplace(name, next).first->second;
    if (place == next) graph_.add_names(name.data(), name.size());
    return place;
  }
  // Starts to fetch the name's entry, which in a large graph is far from the
  // cache.
  void Expect(absl::string_view name) const {
    IsShort(name) ? short_.prefetch(Packed(name)) : long_.prefetch(name);
  }
  std::optional<uint32_t> Find(absl::string_view name) const {
    const auto find = [](const auto& places, const auto& key) {
      const auto entry = places.find(key);
      return entry == places.end() ? std::nullopt
                                   : std::optional(entry->second);
    };
    return IsShort(name) ? find(short_, Packed(name)) : find(long_, name);
  }

 private:
  // A short name, with its length in the last byte. Its entry is less than half
  // as large as one with a string, and is compared without a call.
  using Short = std::tuple<uint32_t, uint32_t, uint32_t>;

  static bool IsShort(absl::string_view name) { return name.size() < 12; }
  static Short Packed(absl::string_view name) {
    uint64_t low = 0;
    uint32_t high = 0;
    for (size_t i = 0; i < name.size(); ++i) {
      high = high << 8 | low >> 56;
      low = low << 8 | static_cast<uint8_t>(name[i]);
    }
    return {low, low >> 32, high | name.size() << 24};
  }

  v1::Graph& graph_;
  absl::flat_hash_map<Short, uint32_t> short_;
  absl::flat_hash_map<std::string, uint32_t> long_;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_GRAPHS_VERTEX_NAMES_H_
