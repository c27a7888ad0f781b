// Methods that build tables once, and then draw each sample directly. Their
// cost follows from a layout, which is found first, so nothing large is
// allocated before the limits have passed it.
#ifndef READONCE_DAEMON_CATALOG_TABLES_H_
#define READONCE_DAEMON_CATALOG_TABLES_H_

#include <functional>
#include <memory>
#include <optional>

#include "daemon/catalog/method.h"

namespace readonce::catalog {

// Fills an empty sample. It serves many lanes at once.
using DrawFromTables = std::function<void(entropy::BitStream&, v1::Sample&)>;

// In these, the stream gives no bit. It is there to be charged for work, which
// lets a request be cancelled.
struct TableLayout {
  double bytes = 0;
  double work = 0;
  double work_per_sample = 0;
  double bits_per_sample = 0;  // At most.
  std::function<DrawFromTables(entropy::BitStream&)> build = nullptr;
};
struct TableMethod {
  Method::Info info;
  // Known at once: finding the layout and building take no less, and nor does a
  // sample.
  double least_work = 0;
  double least_work_per_sample = 0;
  // Empty if the tables would take more than so many bytes.
  std::function<std::optional<TableLayout>(double most_bytes,
                                           entropy::BitStream&)>
      lay_out = nullptr;
};

// With no `rival`, the tables or a refusal. Otherwise the cheaper of the two
// for the count and the kind of source, unless the request asks for blocks.
std::unique_ptr<Planner> ByTables(TableMethod method, Build rival = nullptr);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_TABLES_H_
