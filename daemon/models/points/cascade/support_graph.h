// The cascade chain's bounds, with the carried state inside them: points, and
// an edge between each two neighbours that can be present together. Erasing a
// point here sets off its cascade in every state at once.
#ifndef READONCE_DAEMON_MODELS_POINTS_CASCADE_SUPPORT_GRAPH_H_
#define READONCE_DAEMON_MODELS_POINTS_CASCADE_SUPPORT_GRAPH_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "daemon/models/points/bounds_check.h"
#include "daemon/models/points/cascade/point_grid.h"
#include "daemon/models/points/cascade/slacks.h"

namespace readonce::models {

// A set of these layers says what is known of a point.
using Layers = uint32_t;
// The carried state has it.
inline constexpr Layers kInStateLayer = 1;
// Some state may have it.
inline constexpr Layers kPossibleLayer = 2;
// Every state in which it was born still has it.
inline constexpr Layers kIntactLayer = 4;
// It is intact, and was born in every state.
inline constexpr Layers kSureLayer = 8;
inline constexpr Layers kAllLayers = 15;

template <typename Form>
class SupportGraph {
 public:
  struct Edge {
    uint32_t to;
    // The edge is stale once the other's generation has moved on.
    uint32_t generation : 24;
    // They are neighbours for this saturation, and for the later ones.
    uint32_t first_term : 3;
    // A bit for each of the other's slacks that counts this point.
    uint32_t counted : Slacks::kKinds;
  };

  struct Point {
    uint8_t layers = 0;            // With none, its id is free.
    bool has_known_needs = false;  // They are the same in every state.
    std::array<uint8_t, Form::kMostTerms> needs;  // In the carried state.
    uint32_t generation = 0;
    std::array<Slacks, Form::kMostTerms> slacks;
    absl::InlinedVector<Edge, 4> edges;
    uint32_t slot = 0;  // In the grid.
    // The number of the last proposal that was found to exclude it.
    uint64_t excluded_by = 0;
    CellPoint place;
  };

  // Empties it. `terms` is the number of saturations.
  void Reset(const Cells& cells, double range, uint32_t terms) {
    grid_.Reset(cells, range);
    terms_ = terms;
    has_unknown_points_ = true;
    size_ = 0;
    free_.clear();
  }
  // The same, but it keeps the carried state's points.
  void ForgetBounds() {
    has_unknown_points_ = true;
    for (uint32_t id = 0; id < size_; ++id)
      Leave(id, points_[id].layers & ~kInStateLayer);
  }

  uint32_t terms() const { return Form::kMostTerms == 1 ? 1 : terms_; }
  PointGrid<Form::kAxes>& grid() { return grid_; }
  Point& operator[](uint32_t id) { return points_[id]; }

  // In a block's first sweep the states have other points, which are unknown.
  // The upper bound by count then does not hold.
  bool has_unknown_points() const { return has_unknown_points_; }
  // Once the scan has erased them all, this drops what only they could support.
  void EndUnknownPoints() {
    has_unknown_points_ = false;
    for (uint32_t id = 0; id < size_; ++id) EraseIfShort(id);
  }

  // Whether every state is the carried one.
  bool IsOneState() const {
    uint32_t seen = 0;  // A bit for each set of layers.
    bool has_known_needs = true;
    for (const Point& point : std::span(points_).first(size_)) {
      seen |= 1U << point.layers;
      has_known_needs &= point.has_known_needs;
    }
    CheckStateIsInBounds(
        (seen & (1 << kInStateLayer | 1 << (kAllLayers - kInStateLayer))) == 0);
    return has_known_needs && (seen & ~(1 | 1 << kAllLayers)) == 0;
  }

  ptrdiff_t CountUnsure() const {
    return std::ranges::count_if(
        std::span(points_).first(size_), [](const Point& point) {
          return point.layers != 0 && point.layers != kAllLayers;
        });
  }

  // Adds a point with no edges. The caller sets its slacks as if it had no
  // neighbours, and Link() brings them up to date.
  uint32_t Add(const CellPoint& place, Layers layers, bool due) {
    if (free_.empty()) [[unlikely]]
      Grow();
    const uint32_t id = free_.back();
    free_.pop_back();
    Point& added = points_[id];
    added.place = place;
    added.layers = layers;
    added.slot = grid_.Add(id, place, due);
    added.edges.clear();
    return id;
  }

  // `newer` has just been born, and `older` was there before.
  void Link(uint32_t newer, uint32_t older, uint32_t first_term) {
    const Layers own = points_[newer].layers;
    const Layers other = points_[older].layers;
    const uint32_t forward = CountedIn(own) |
                             If(own & kPossibleLayer, Slacks::kMostSinceBirth) |
                             If(own & kSureLayer, Slacks::kLeastSinceBirth);
    AddEdge(newer, older, first_term, forward);
    // The slack at birth already allows for the older point. If that is sure,
    // its loss will surely lower the slack. If it is not intact, it may go at
    // any time.
    AddEdge(older, newer, first_term,
            CountedIn(other) | If(other & kSureLayer, Slacks::kMostSinceBirth) |
                If(other & kIntactLayer, Slacks::kLeastSinceBirth));
    for (uint32_t term = first_term; term < terms(); ++term) {
      points_[older].slacks[term].Raise(forward);
      points_[newer].slacks[term].Raise(CountedIn(other));
      points_[newer].slacks[term].Lower(
          If(~other & kIntactLayer, Slacks::kLeastSinceBirth));
    }
  }
  // These two have just been born in one compound, so a state has both or
  // neither.
  void LinkMates(uint32_t a, uint32_t b, uint32_t first_term) {
    const uint32_t counted = LostWith(points_[a].layers);
    AddEdge(a, b, first_term, counted);
    AddEdge(b, a, first_term, counted);
    for (uint32_t term = first_term; term < terms(); ++term) {
      points_[a].slacks[term].Raise(counted);
      points_[b].slacks[term].Raise(counted);
    }
  }

  // Takes the point out of these layers, and then any that are left short.
  void Erase(uint32_t id, Layers layers) {
    Leave(id, layers);
    if (!points_[id].edges.empty()) Cascade(id, layers);
  }
  void Erase(uint32_t id) { Erase(id, points_[id].layers); }
  void EraseIfShort(uint32_t id) {
    if (const Layers layers = ShortIn(points_[id]); layers != 0)
      Erase(id, layers);
  }

 private:
  static uint32_t If(Layers condition, Slacks::Kind kind) {
    return uint32_t{condition != 0} << kind;
  }
  // The slacks by count that a neighbour in these layers adds to.
  static uint32_t CountedIn(Layers layers) {
    return If(layers & kInStateLayer, Slacks::kOfState) |
           If(layers & kPossibleLayer, Slacks::kMostByCount) |
           If(layers & kSureLayer, Slacks::kLeastByCount);
  }
  // The slacks that stop counting a neighbour when it leaves these layers.
  static uint32_t LostWith(Layers layers) {
    return If(layers & kInStateLayer, Slacks::kOfState) |
           If(layers & kPossibleLayer, Slacks::kMostByCount) |
           If(layers & kPossibleLayer, Slacks::kMostSinceBirth) |
           If(layers & kIntactLayer, Slacks::kLeastByCount) |
           If(layers & kIntactLayer, Slacks::kLeastSinceBirth);
  }

  void AddEdge(uint32_t from, uint32_t to, uint32_t first_term,
               uint32_t counted) {
    if (points_[from].edges.size() == Slacks::kMostNeighbours) [[unlikely]]
      GiveUp("one point had too many neighbours");
    points_[from].edges.push_back(
        {to, points_[to].generation, first_term, counted});
  }

  void Leave(uint32_t id, Layers layers) {
    Point& point = points_[id];
    point.layers &= ~layers;
    if (point.layers != 0 || layers == 0) return;
    point.has_known_needs = true;
    grid_.Remove(point.slot);
    // An id is retired before its generations could repeat.
    if (++point.generation < (1 << 24) - 1) [[likely]]
      free_.push_back(id);
  }

  // Returns those of its layers that the point must leave.
  Layers ShortIn(const Point& point) const {
    Layers layers = 0;
    for (uint32_t term = 0; term < terms(); ++term) {
      const auto is_negative = [&](Slacks::Kind kind) {
        return Layers{point.slacks[term].IsNegative(kind)};
      };
      const Layers surely =
          is_negative(Slacks::kMostSinceBirth) |
          (is_negative(Slacks::kMostByCount) & Layers{!has_unknown_points_});
      const Layers perhaps = is_negative(Slacks::kLeastByCount) &
                             is_negative(Slacks::kLeastSinceBirth);
      layers |= is_negative(Slacks::kOfState) * kInStateLayer |
                surely * kPossibleLayer |
                (surely | perhaps) * (kIntactLayer | kSureLayer);
    }
    return layers & point.layers;
  }

  // Tells the neighbours of a point that has left these layers.
  [[gnu::noinline, gnu::flatten]] void Cascade(uint32_t id, Layers layers) {
    for (;;) {
      const uint32_t lost = LostWith(layers);
      // A freed point keeps its edges until its id is used again, after the
      // cascade.
      for (const Edge edge : points_[id].edges) {
        Point& other = points_[edge.to];
        // A stale edge changes nothing, and so fells nothing.
        const uint32_t kinds =
            other.generation == edge.generation ? edge.counted & lost : 0;
        for (uint32_t term = Form::kMostTerms == 1 ? 0 : edge.first_term;
             term < terms(); ++term)
          other.slacks[term].Lower(kinds);
        const Layers fallen = ShortIn(other) & -Layers{kinds != 0};
        if (fallen == 0) continue;
        Leave(edge.to, fallen);
        falling_.emplace_back(edge.to, fallen);
      }
      if (falling_.empty()) return;
      std::tie(id, layers) = falling_.back();
      falling_.pop_back();
    }
  }

  [[gnu::noinline]] void Grow() {
    if (size_ == 1 << 28) GiveUp("one sweep left too many points unsure");
    if (size_ == points_.size()) {
      // Unlike a vector's, this growth leaves little memory unused.
      points_.reserve(size_ + size_ / 4 + 64);
      points_.resize(points_.capacity());
    }
    points_[size_].generation = 0;
    free_.push_back(size_++);
  }
  [[noreturn, gnu::noinline]] static void GiveUp(const char* reason) {
    throw entropy::Interrupted(absl::OutOfRangeError(reason));
  }

  PointGrid<Form::kAxes> grid_;
  uint32_t terms_ = 0;
  bool has_unknown_points_ = true;
  uint32_t size_ = 0;  // The ids below this are in use, or free.
  std::vector<Point> points_;
  std::vector<uint32_t> free_;
  // Points that have left some layers, and whose neighbours have yet to hear of
  // it.
  std::vector<std::pair<uint32_t, Layers>> falling_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CASCADE_SUPPORT_GRAPH_H_
