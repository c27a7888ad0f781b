#ifndef READONCE_DAEMON_MODELS_FIELDS_FACTORED_FIELD_H_
#define READONCE_DAEMON_MODELS_FIELDS_FACTORED_FIELD_H_

#include <cstdint>
#include <span>
#include <vector>

#include "daemon/models/elimination/fill_pattern.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// The field of autonormal.h, from a sparse factorisation of its precision.
// Given the later turns, each one's value is normal about a weighted mean of
// some of theirs, and of vertex 0's.
class FactoredField {
 public:
  static constexpr double kBytesAnEntry = 24;
  // At the peak, while it is built.
  static double BytesOf(const Graph& graph, const FillPattern& pattern);
  static double WorkOf(const Graph& graph, const FillPattern& pattern);
  static double WorkADraw(const FillPattern& pattern) {
    return 45.0 * pattern.size() + pattern.entries();
  }

  // `pattern` must outlive it. `bits` gives no bit, but is charged for the
  // work.
  FactoredField(const Graph& graph, const FillPattern& pattern,
                entropy::BitStream& bits);

  void Draw(std::span<double> values, entropy::BitStream& bits) const;

 private:
  // Returns false if cancellation has cost it too many digits.
  bool ByCholesky(const Adjacency& adjacency);
  void ByStarMesh(const Adjacency& adjacency, entropy::BitStream& bits);

  const FillPattern& pattern_;
  std::vector<double> deviations_;  // By turn.
  // By turn, and then by entry.
  std::vector<uint32_t> later_;
  std::vector<double> shares_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_FIELDS_FACTORED_FIELD_H_
