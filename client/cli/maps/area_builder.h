#ifndef READONCE_CLIENT_CLI_MAPS_AREA_BUILDER_H_
#define READONCE_CLIENT_CLI_MAPS_AREA_BUILDER_H_

#include <map>
#include <string>

#include "client/cli/maps/gdal.h"

namespace readonce::cli {

// Makes a window of the union of GDAL's geometries.
class AreaBuilder {
 public:
  // It may be null, and is not kept.
  void Add(OGRGeometryH geometry);
  bool has_empty() const { return passed_over_.contains("empty"); }
  bool has_area() const { return !polygon_.parts().empty(); }

  // Repairs what crosses itself, and says what was changed or passed over.
  absl::StatusOr<v1::Polygon> Finish(Remarks& remarks);
  v1::Polygon unrepaired() && { return std::move(polygon_); }

 private:
  void AddPolygon(OGRGeometryH polygon);

  v1::Polygon polygon_;
  std::map<std::string, size_t> passed_over_;  // By kind.
  size_t curved_ = 0;
};

// A ring inside a ring is a hole. With `has_shell`, the first is the only outer
// one, and a hole that strays beyond it only takes area away.
absl::StatusOr<v1::Polygon> Repaired(const v1::Polygon::Part& part,
                                     bool has_shell);

// Of parts that each have one outer ring.
double AreaOf(const v1::Polygon::Part& part);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_MAPS_AREA_BUILDER_H_
