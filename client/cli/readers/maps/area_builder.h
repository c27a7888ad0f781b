// Collects GDAL's geometries, feature by feature, into a window that is their
// union, or into a table of their points.
#ifndef READONCE_CLIENT_CLI_READERS_MAPS_AREA_BUILDER_H_
#define READONCE_CLIENT_CLI_READERS_MAPS_AREA_BUILDER_H_

#include <map>
#include <string>
#include <vector>

#include "client/cli/readers/maps/gdal.h"

namespace readonce::cli {

class AreaBuilder {
 public:
  explicit AreaBuilder(bool wants_points = false)
      : wants_points_(wants_points) {}

  // Sets an attribute of the features that are added after this call.
  void SetAttribute(const std::string& name, const std::string& value) {
    current_[name] = value;
  }
  void ForgetAttributes() {
    for (auto& [name, value] : current_) value.clear();
  }
  // Adds one feature. Its geometry may be null, and stays the caller's.
  void Add(OGRGeometryH geometry);
  bool has_any() const {
    return wants_points_ ? !points_.empty() : !polygon_.parts().empty();
  }

  // Repairs what crosses itself, and says what was changed or passed over.
  absl::StatusOr<Area> Finish(const ReferenceSystem& system, Remarks& remarks);
  v1::Polygon unrepaired() && { return std::move(polygon_); }

 private:
  struct Point {
    Place at;
    int feature;
  };

  void AddGeometry(OGRGeometryH geometry);
  void AddPolygon(OGRGeometryH polygon);
  absl::StatusOr<v1::Polygon> FinishWindow(Remarks& remarks);
  absl::StatusOr<v1::Matrix> FinishPoints(Remarks& remarks) const;

  const bool wants_points_;
  v1::Polygon polygon_;
  std::vector<Point> points_;
  int features_ = 0;
  std::map<std::string, std::string> current_;
  std::map<std::string, std::vector<std::string>> attributes_;  // By feature.
  std::map<std::string, size_t> passed_over_;                   // By kind.
  size_t curved_ = 0;
};

// Repairs a part that crosses itself. A ring inside a ring is a hole. With
// `has_shell`, the first ring is the only outer one, and a hole that strays
// beyond it only takes area away.
absl::StatusOr<v1::Polygon> Repaired(const v1::Polygon::Part& part,
                                     bool has_shell);

// Returns the area of a part whose first ring is the outer one, and whose
// others are holes.
double AreaOf(const v1::Polygon::Part& part);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_MAPS_AREA_BUILDER_H_
