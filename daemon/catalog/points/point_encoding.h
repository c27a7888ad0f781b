// From a point process's state to a sample's message.
#ifndef READONCE_DAEMON_CATALOG_POINTS_POINT_ENCODING_H_
#define READONCE_DAEMON_CATALOG_POINTS_POINT_ENCODING_H_

#include <array>
#include <vector>

#include "daemon/models/regions/poisson_process.h"
#include "entropy/bit_stream.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::catalog {

inline std::array<google::protobuf::RepeatedField<double>*, 3> AxesOf(
    v1::Sample& sample) {
  return {sample.mutable_x(), sample.mutable_y(), sample.mutable_z()};
}

template <typename Sites>
void AddSites(const Sites& sites, int dimensions, v1::Sample& sample) {
  for (int axis = 0; axis < dimensions; ++axis) {
    auto& list = *AxesOf(sample)[axis];
    list.Reserve(list.size() + static_cast<int>(sites.size()));
    for (const models::Site& site : sites) list.Add(site.at[axis]);
  }
}

// Makes room for `size` points, at least one, in an empty sample. Returns where
// each axis's coordinates go.
inline std::array<double*, 3> RoomForPlaces(size_t size, int dimensions,
                                            v1::Sample& sample) {
  std::array<double*, 3> lists{};
  for (int axis = 0; axis < dimensions; ++axis) {
    auto& list = *AxesOf(sample)[axis];
    list.Reserve(static_cast<int>(size));
    lists[axis] = list.AddNAlreadyReserved(static_cast<int>(size));
  }
  return lists;
}

// Fills an empty sample with `size` points. `place_of(i)` is called once for
// each, in order.
template <typename PlaceOf>
void SetPlaces(size_t size, int dimensions, PlaceOf place_of,
               v1::Sample& sample) {
  if (size == 0) return;
  const std::array<double*, 3> lists = RoomForPlaces(size, dimensions, sample);
  for (size_t i = 0; i < size; ++i) {
    const Place place = place_of(i);
    for (int axis = 0; axis < dimensions; ++axis) lists[axis][i] = place[axis];
  }
}

// An encoder for a chain whose state is a list of points with hidden bits.
// `lazy_of(item)` gives the LazyPoint of one.
template <typename LazyOf>
struct LazyEncoder {
  explicit LazyEncoder(LazyOf lazy_of) : lazy_of(lazy_of) {}

  void operator()(const auto& chain, const auto& state,
                  entropy::BitStream& bits, v1::Sample& sample) const {
    const auto place_of = [&](size_t i) {
      auto point = lazy_of(state[i]);
      return chain.lattice().Reveal(point, bits);
    };
    SetPlaces(state.size(), chain.lattice().dimensions(), place_of, sample);
    for (size_t i = 0; chain.is_marked() && i < state.size(); ++i)
      sample.add_mark(lazy_of(state[i]).mark);
  }

  LazyOf lazy_of;
};

inline auto SiteEncoder(int dimensions) {
  return [dimensions](const auto& /*model*/,
                      const std::vector<models::Site>& sites,
                      entropy::BitStream& /*bits*/, v1::Sample& sample) {
    AddSites(sites, dimensions, sample);
  };
}

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_POINT_ENCODING_H_
