// Stitching's test of one saturation term. It counts each point's neighbours as
// the pieces grow, and tests each factor in the first piece that can know it.
//
// For gamma below 1 a point's factor only falls as the pieces grow, so each
// piece pays for the neighbours that it adds. For gamma above 1 it rises, so
// nothing is due until the point is in a piece's interior, where no more
// neighbours can come. A given point, which several pieces may border, always
// waits for that.
#ifndef READONCE_DAEMON_MODELS_POINTS_STITCH_NEIGHBOUR_COUNTS_H_
#define READONCE_DAEMON_MODELS_POINTS_STITCH_NEIGHBOUR_COUNTS_H_

#include <cstdint>
#include <vector>

#include "daemon/models/points/stitch/pieces.h"
#include "daemon/models/points/stitch/stitched_points.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

class NeighbourCounts {
 public:
  // The references must outlive it.
  NeighbourCounts(const Pieces& pieces, const Saturation& term,
                  StitchedPoints& points, entropy::BitStream& bits);

  // Returns true with probability the product of the piece's own factors. Its
  // points are those from `begin` up to `end`. Its second half's start at
  // `middle`, unless it is a leaf. Its halves must have passed already.
  bool Pass(const Piece& piece, uint32_t begin, uint32_t middle, uint32_t end);

 private:
  struct Point {
    Place at;
    uint32_t neighbours;
    // This much of Owed() has been tested already, in this piece or smaller
    // ones.
    double paid;
  };

  void CountInLeaf(uint32_t begin, uint32_t end);
  void CountAcross(const Piece& piece, uint32_t begin, uint32_t middle,
                   uint32_t end);
  void CountPair(Point& a, Point& b) const;
  uint32_t GivenNeighbours(const Place& at) const;
  double DueFromGiven(const Piece& piece, uint32_t begin, uint32_t end) const;
  size_t IndexOf(const Piece& piece) const {
    return &piece - pieces_.all().data();
  }
  // A point with so many neighbours has the factor min(gamma, 1 / gamma) to
  // this power.
  double Owed(double neighbours) const;
  bool AreNeighbours(const Place& a, const Place& b) const {
    return SquaredLength(region_.Offset(a, b)) <
           term_.radius() * term_.radius();
  }

  const Pieces& pieces_;
  const Region& region_;
  const Saturation& term_;
  StitchedPoints& stitched_;
  entropy::BitStream& bits_;
  const std::vector<Box> interiors_;  // By piece.
  std::vector<Point> points_;
  std::vector<uint32_t> near_;  // Scratch space.
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STITCH_NEIGHBOUR_COUNTS_H_
