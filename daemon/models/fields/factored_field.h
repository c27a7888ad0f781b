// Draws the Gaussian free field of autonormal.h directly, from a sparse
// factorisation of its precision matrix. Vertices are drawn in the reverse of
// their elimination order (see fill_pattern.h for "turn" and "entry"). Each is
// normal about a weighted mean of vertex 0 and some of those already drawn.
#ifndef READONCE_DAEMON_MODELS_FIELDS_FACTORED_FIELD_H_
#define READONCE_DAEMON_MODELS_FIELDS_FACTORED_FIELD_H_

#include <cstdint>
#include <span>
#include <vector>

#include "daemon/models/elimination/fill_pattern.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

class FactoredField {
 public:
  static constexpr double kBytesAnEntry = 24;
  // Estimates the peak memory while the factorisation is built.
  static double BytesOf(const Graph& graph, const FillPattern& pattern);
  static double WorkOf(const Graph& graph, const FillPattern& pattern);
  static double WorkADraw(const FillPattern& pattern) {
    return 45.0 * pattern.size() + pattern.entries();
  }

  // `pattern` must outlive it. No bit is drawn from `bits`, but the work is
  // charged to it.
  FactoredField(const Graph& graph, const FillPattern& pattern,
                entropy::BitStream& bits);

  void Draw(std::span<double> values, entropy::BitStream& bits) const;

 private:
  // Returns false if cancellation has cost it too many digits.
  bool ByCholesky(const Adjacency& adjacency);
  void ByStarMesh(const Adjacency& adjacency, entropy::BitStream& bits);

  const FillPattern& pattern_;
  // Each turn's standard deviation, given the later turns.
  std::vector<double> deviations_;
  // For each entry, in the order of the turns, these hold its later turn and
  // that turn's weight in the mean.
  std::vector<uint32_t> later_;
  std::vector<double> shares_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_FIELDS_FACTORED_FIELD_H_
