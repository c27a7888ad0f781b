#include "daemon/models/points/stitch/neighbour_counts.h"

#include <algorithm>
#include <cmath>

namespace readonce::models {
NeighbourCounts::NeighbourCounts(const Pieces& pieces, const Saturation& term,
                                 StitchedPoints& points,
                                 entropy::BitStream& bits)
    : pieces_(pieces),
      region_(pieces.lattice().region()),
      term_(term),
      stitched_(points),
      bits_(bits),
      interiors_(pieces.Interiors(term.radius())) {}

bool NeighbourCounts::Pass(const Piece& piece, uint32_t begin, uint32_t middle,
                           uint32_t end) {
  if (piece.kind == Piece::kHalves) {
    CountAcross(piece, begin, middle, end);
  } else {
    CountInLeaf(begin, end);
  }
  const Box& interior = interiors_[IndexOf(piece)];
  const bool repels = term_.gamma() < 1;
  double due =
      pieces_.process().given != nullptr ? DueFromGiven(piece, begin, end) : 0;
  for (uint32_t i = begin; i < end; ++i) {
    Point& point = points_[i];
    const double owed =
        repels || IsWithin(interior, point.at) ? Owed(point.neighbours) : 0;
    due += owed - point.paid;
    point.paid = owed;
  }
  if (due == 0) return true;
  return entropy::LazyUniform(bits_).Below(
      entropy::ChanceOf(std::pow(term_.gamma(), repels ? due : -due)));
}

double NeighbourCounts::Owed(double neighbours) const {
  const double counted = std::min(neighbours, term_.most());
  return term_.gamma() < 1 ? counted : term_.most() - counted;
}

void NeighbourCounts::CountInLeaf(uint32_t begin, uint32_t end) {
  if (points_.size() < end) points_.resize(end);
  for (uint32_t i = begin; i < end; ++i) {
    const Place at = pieces_.lattice().Reveal(stitched_.Touch(i), bits_);
    points_[i] = {at, GivenNeighbours(at), 0};
    for (uint32_t earlier = begin; earlier < i; ++earlier)
      CountPair(points_[i], points_[earlier]);
  }
}

// A point in its own half's interior has no neighbour in the other.
void NeighbourCounts::CountAcross(const Piece& piece, uint32_t begin,
                                  uint32_t middle, uint32_t end) {
  const Box& first_interior = interiors_[piece.halves[0].piece];
  const Box& second_interior = interiors_[piece.halves[1].piece];
  near_.clear();
  for (uint32_t i = middle; i < end; ++i) {
    if (!IsWithin(second_interior, points_[i].at)) near_.push_back(i);
  }
  for (uint32_t i = begin; i < middle; ++i) {
    if (IsWithin(first_interior, points_[i].at)) continue;
    bits_.Charge(static_cast<double>(2 * near_.size()));
    for (const uint32_t other : near_) CountPair(points_[i], points_[other]);
  }
}

void NeighbourCounts::CountPair(Point& a, Point& b) const {
  const uint32_t more = AreNeighbours(a.at, b.at) ? 1 : 0;
  a.neighbours += more;
  b.neighbours += more;
}

uint32_t NeighbourCounts::GivenNeighbours(const Place& at) const {
  uint32_t count = 0;
  if (const GivenPoints* const given = pieces_.process().given.get()) {
    bits_.Charge(80);
    given->ForEachNear({at, at}, term_.radius(),
                       [&](const GivenPoints::Point& point) {
                         count += AreNeighbours(at, point.at) ? 1 : 0;
                       });
  }
  return count;
}

// Returns the exponent that the given points owe in this piece. A given point's
// is due when it first lies in an interior. Its factor is divided by the
// greatest that any sample could make it, so that the result is at most 1.
double NeighbourCounts::DueFromGiven(const Piece& piece, uint32_t begin,
                                     uint32_t end) const {
  const Box& interior = interiors_[IndexOf(piece)];
  const auto was_due = [&](const Place& at) {
    return piece.kind == Piece::kHalves &&
           (IsWithin(interiors_[piece.halves[0].piece], at) ||
            IsWithin(interiors_[piece.halves[1].piece], at));
  };
  double due = 0;
  bits_.Charge(80);
  pieces_.process().given->ForEachNear(
      pieces_.boxes()[IndexOf(piece)], term_.radius(),
      [&](const GivenPoints::Point& point) {
        if (!IsWithin(interior, point.at) || was_due(point.at)) return;
        bits_.Charge(2.0 * (end - begin));
        const double given = GivenNeighbours(point.at) - 1;  // Less itself.
        const auto drawn =
            std::count_if(points_.begin() + begin, points_.begin() + end,
                          [&](const Point& other) {
                            return AreNeighbours(point.at, other.at);
                          });
        due += Owed(given + static_cast<double>(drawn)) -
               (term_.gamma() < 1 ? Owed(given) : 0);
      });
  return due;
}

}  // namespace readonce::models
