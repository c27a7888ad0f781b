#include "client/cli/readers/maps/gdal_projector.h"

#include <memory>

#include "client/cli/readers/maps/area_builder.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

absl::StatusOr<catalog::Projector::Move> MoveBetween(
    const ReferenceSystem& from, const ReferenceSystem& to) {
  RO_RETURN_IF_ERROR(LoadGdal());
  const GdalMessages messages;
  const GdalHandle source = NewSpatialReference(from.definition());
  const GdalHandle target = NewSpatialReference(to.definition());
  const std::shared_ptr<void> handle(
      source && target
          ? RO_GDAL(OCTNewCoordinateTransformation)(source.get(), target.get())
          : nullptr,
      RO_GDAL(OCTDestroyCoordinateTransformation));
  if (!handle)
    return BadFile("GDAL knows no way from ", from.name(), " to ", to.name(),
                   ": ", messages.failure);
  return [handle](absl::Span<double> x, absl::Span<double> y) {
    const GdalMessages unheard;
    RO_GDAL(OCTTransform)
    (handle.get(), static_cast<int>(x.size()), x.data(), y.data(), nullptr);
    return absl::OkStatus();
  };
}

}  // namespace

catalog::Projector GdalProjector() {
  return {MoveBetween, [](const v1::Polygon::Part& part) {
            return Repaired(part, /*has_shell=*/false);
          }};
}

}  // namespace readonce::cli
