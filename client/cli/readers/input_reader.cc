#include "client/cli/readers/input_reader.h"

#include "client/cli/readers/maps/area_reader.h"
#include "client/cli/readers/maps/gdal.h"
#include "client/cli/readers/maps/gdal_projector.h"
#include "client/cli/readers/maps/grid_reader.h"
#include "client/cli/readers/tables/matrix_reader.h"
#include "daemon/catalog/input_rules/axis_names.h"
#include "daemon/catalog/input_rules/matrix_view.h"
#include "daemon/catalog/input_rules/normalize_model.h"
#include "entropy/status_macros.h"

namespace readonce::cli {

using google::protobuf::Message;

absl::Status InputReader::Read(const catalog::Field& field,
                               const std::string& path, Message& input) {
  Remarks own;
  RO_ASSIGN_OR_RETURN(const InputFile file,
                      InputFile::Load(path, options_.encoding, own));
  const absl::Status status = Parse(field, file, input, own);
  remarks_.Add(own, path + ": ");
  return status.ok() ? status : WithContext(path + ": ", status);
}

absl::Status InputReader::Parse(const catalog::Field& field,
                                const InputFile& file, Message& input,
                                Remarks& remarks) {
  const google::protobuf::Descriptor* const type = field.message_type();
  if (type == v1::Graph::descriptor()) {
    RO_ASSIGN_OR_RETURN(static_cast<v1::Graph&>(input),
                        ReadGraph(file, options_.graph, remarks));
  } else if (type == v1::Polygon::descriptor()) {
    RO_ASSIGN_OR_RETURN(Area area, ReadArea(file, options_.map, remarks));
    window_ = &(static_cast<v1::Polygon&>(input) = std::move(area.polygon));
  } else if (type == v1::Raster::descriptor()) {
    RO_ASSIGN_OR_RETURN(static_cast<v1::Raster&>(input),
                        ReadGrid(file, window_, options_.map, remarks));
  } else if (type == v1::TextFile::descriptor()) {
    if (!file.is_text)
      return BadFile("this is not text; if it is compressed, unpack it");
    static_cast<v1::TextFile&>(input).set_text(file.contents);
  } else if (field.name() == "given" && IsMap(file)) {
    RO_ASSIGN_OR_RETURN(static_cast<v1::Matrix&>(input),
                        ReadPoints(field, file, remarks));
  } else {
    RO_ASSIGN_OR_RETURN(static_cast<v1::Matrix&>(input),
                        ReadMatrix(file, catalog::ParameterOf(field), remarks));
  }
  if (type == v1::Polygon::descriptor() || type == v1::Raster::descriptor() ||
      field.name() == "given") {
    Message* const system = input.GetReflection()->MutableMessage(
        &input, type->FindFieldByName("system"));
    ReadPrj(file, static_cast<ReferenceSystem&>(*system), remarks);
  }
  return absl::OkStatus();
}

absl::StatusOr<v1::Matrix> InputReader::ReadPoints(const catalog::Field& field,
                                                   const InputFile& file,
                                                   Remarks& remarks) {
  // A table may have a column of WKT beside its x and y.
  Remarks own;
  if (absl::StatusOr<v1::Matrix> table =
          ReadMatrix(file, catalog::ParameterOf(field), own);
      table.ok()) {
    if (const catalog::AxisColumns axes =
            catalog::FindAxes(catalog::ListOf(table->column_names()));
        axes.x && axes.y) {
      remarks.Add(own);
      return table;
    }
  }
  RO_ASSIGN_OR_RETURN(Area area, ReadArea(file, options_.given, remarks));
  return std::move(area.points);
}

absl::StatusOr<Placement> InputReader::Finish(v1::Model& model) {
  if (!options_.given.layer.empty() && !options_.given.used_layer)
    return BadFile("--given-layer: `given` has no layer ", options_.given.layer,
                   "; leave it out");
  const MapOptions& map = options_.map;
  if (!map.layer.empty() && !map.used_layer)
    return BadFile("--layer: no file here has a layer ", map.layer,
                   "; leave it out");
  if (!map.where.empty() && !map.used_where)
    return BadFile(
        "--where needs a `polygon` whose features have fields; leave it out");
  if (map.band > 1 && !map.used_band)
    return BadFile("--band needs an `intensity` with several; leave it out");
  RO_RETURN_IF_ERROR(catalog::CheckParameters(model));
  RO_RETURN_IF_ERROR(catalog::Normalize(model, remarks_));
  return catalog::PlaceOnPlane(model, options_.project, GdalProjector(),
                               remarks_);
}

}  // namespace readonce::cli
