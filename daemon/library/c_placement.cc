// The functions of readonce.h that bring a request's maps onto one plane.
#include <memory>
#include <vector>

#include "daemon/catalog/catalog.h"
#include "daemon/catalog/input_rules/maps/placement.h"
#include "daemon/catalog/input_rules/normalize_model.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "daemon/library/c_results.h"
#include "entropy/status_macros.h"

struct readonce_placement {
  readonce::v1::SubscribeRequest request;
  readonce::catalog::Placement placed;
  readonce::catalog::Remarks remarks;
  std::vector<double> window;
};

namespace readonce::library {
namespace {

catalog::Projector Borrow(readonce_projector projector, void* context) {
  if (projector == nullptr) return {};
  return {[=](const v1::ReferenceSystem& from,
              const v1::ReferenceSystem& to) -> catalog::Projector::Move {
    return [=](absl::Span<double> x, absl::Span<double> y) {
      if (projector(context, from.definition().c_str(), to.definition().c_str(),
                    x.data(), y.data(), x.size()) == 0)
        return absl::OkStatus();
      return Invalid("", "coordinates cannot be converted from ", from.name(),
                     " to ", to.name(), "; give the inputs in one system");
    };
  }};
}

std::vector<double> RowsOfVertices(const v1::Polygon& polygon) {
  std::vector<double> rows;
  double rings = 0;
  for (int part = 0; part < polygon.parts_size(); ++part) {
    for (const v1::Polygon::Ring& ring : polygon.parts(part).rings()) {
      for (int i = 0; i < std::min(ring.x_size(), ring.y_size()); ++i)
        rows.insert(rows.end(), {ring.x(i), ring.y(i), rings, 1.0 * part});
      ++rings;
    }
  }
  return rows;
}

// A receipt's model is on the plane already, so its window is converted back.
absl::Status PlaceAsRecorded(const v1::Recording& recording,
                             const catalog::Projector& projector,
                             catalog::Placement& placed) {
  v1::Polygon window = std::move(placed.window);
  RO_ASSIGN_OR_RETURN(placed, catalog::PlacementIn(recording, projector));
  for (v1::Polygon::Part& part : *window.mutable_parts()) {
    for (v1::Polygon::Ring& ring : *part.mutable_rings()) {
      if (placed.to_system) RO_RETURN_IF_ERROR(placed.to_system->Apply(ring));
    }
  }
  placed.window = std::move(window);
  return absl::OkStatus();
}

absl::Status Fill(bool project, const catalog::Projector& projector,
                  readonce_placement& placement) {
  if (!placement.request.has_model())
    return Invalid("project", "a named model has no inputs to project");
  v1::Model& model = *placement.request.mutable_model();
  catalog::Remarks& remarks = placement.remarks;
  RO_RETURN_IF_ERROR(catalog::CheckParameters(model));
  RO_RETURN_IF_ERROR(catalog::Normalize(model, remarks));
  RO_ASSIGN_OR_RETURN(
      placement.placed,
      catalog::PlaceOnPlane(model, project, projector, remarks));
  if (placement.request.recording().has_system()) {
    remarks = {};
    RO_RETURN_IF_ERROR(PlaceAsRecorded(placement.request.recording(), projector,
                                       placement.placed));
  } else if (placement.request.has_recording()) {
    placement.request.mutable_recording()->MergeFrom(
        placement.placed.recording);
  }
  placement.window = RowsOfVertices(placement.placed.window);
  // If there are warnings, check the model here. One of them may explain a
  // refusal, and the later call that samples will not know of them.
  if (!remarks.warnings.empty())
    RO_RETURN_IF_ERROR(catalog::CheckNormalized(model).status());
  for (auto* texts : {&remarks.warnings, &remarks.notes}) {
    for (std::string& text : *texts) text = InPlainWords(text);
  }
  return absl::OkStatus();
}

}  // namespace

extern "C" {

readonce_placement* readonce_place(const void* request, size_t size,
                                   readonce_encoding encoding, int project,
                                   readonce_projector projector, void* context,
                                   readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<readonce_placement*> {
    auto placement = std::make_unique<readonce_placement>();
    RO_RETURN_IF_ERROR(Decode(request, size, encoding, placement->request));
    const absl::Status status =
        Fill(project != 0, Borrow(projector, context), *placement);
    if (!status.ok())
      return catalog::WithWarnings(status, placement->remarks.warnings);
    return placement.release();
  });
}

void readonce_placement_free(readonce_placement* placement) {
  delete placement;
}

char* readonce_placement_request(const readonce_placement* placement,
                                 readonce_encoding encoding, size_t* size,
                                 readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<char*> {
    RO_RETURN_IF_ERROR(CheckHandle(placement));
    return Encode(placement->request, encoding, size);
  });
}

const char* readonce_placement_text(const readonce_placement* placement,
                                    readonce_text kind, size_t index) {
  if (placement == nullptr) return nullptr;
  if (const v1::ReferenceSystem& system = placement->placed.system;
      kind == READONCE_SYSTEM)
    return index == 0 && catalog::IsKnown(system) ? system.definition().c_str()
                                                  : nullptr;
  if (kind != READONCE_WARNINGS && kind != READONCE_NOTES) return nullptr;
  const std::vector<std::string>& texts = kind == READONCE_WARNINGS
                                              ? placement->remarks.warnings
                                              : placement->remarks.notes;
  return index < texts.size() ? texts[index].c_str() : nullptr;
}

const double* readonce_placement_window(const readonce_placement* placement,
                                        size_t* vertices) {
  if (vertices != nullptr)
    *vertices = placement == nullptr ? 0 : placement->window.size() / 4;
  return placement == nullptr ? nullptr : placement->window.data();
}

const readonce_placement* readonce_placement_restore(
    const readonce_placement* placement, double* x, double* y, size_t count,
    readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<const readonce_placement*> {
    RO_RETURN_IF_ERROR(CheckHandle(placement));
    if (count == 0 || !placement->placed.to_system) return placement;
    RO_RETURN_IF_ERROR(CheckHandle(x));
    RO_RETURN_IF_ERROR(CheckHandle(y));
    RO_RETURN_IF_ERROR(
        placement->placed.to_system->Apply({x, count}, {y, count}));
    return placement;
  });
}

}  // extern "C"
}  // namespace readonce::library
