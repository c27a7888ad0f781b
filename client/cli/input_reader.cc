#include "client/cli/input_reader.h"

#include "client/cli/input/matrix_reader.h"
#include "client/cli/maps/area_reader.h"
#include "client/cli/maps/grid_reader.h"
#include "daemon/catalog/forms/plain_model.h"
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
    window_ = {OutlineOf(BoxOf(area.polygon)), area.system};
    static_cast<v1::Polygon&>(input) = std::move(area.polygon);
    systems_[&input] = area.system;
  } else if (type == v1::Raster::descriptor()) {
    RO_ASSIGN_OR_RETURN(Grid grid, ReadGrid(file, window_ ? &*window_ : nullptr,
                                            options_.map, remarks));
    static_cast<v1::Raster&>(input) = std::move(grid.raster);
    systems_[&input] = grid.system;
  } else {
    RO_ASSIGN_OR_RETURN(static_cast<v1::Matrix&>(input),
                        ReadMatrix(file, catalog::ParameterOf(field), remarks));
  }
  return absl::OkStatus();
}

void InputReader::FindMapInputs(Message& message, MapInputs& inputs) {
  const google::protobuf::Reflection& reflection = *message.GetReflection();
  std::vector<const catalog::Field*> fields;
  reflection.ListFields(message, &fields);
  for (const catalog::Field* field : fields) {
    inputs.has_box |= field->name() == "window" || field->name() == "origin";
    const int count =
        field->is_repeated() ? reflection.FieldSize(message, field) : 1;
    for (int i = 0; i < count && field->message_type() != nullptr; ++i) {
      Message& input =
          field->is_repeated()
              ? *reflection.MutableRepeatedMessage(&message, field, i)
              : *reflection.MutableMessage(&message, field);
      if (field->message_type() == v1::Polygon::descriptor()) {
        inputs.polygon = {&static_cast<v1::Polygon&>(input), systems_[&input]};
      } else if (field->message_type() == v1::Raster::descriptor()) {
        inputs.rasters.push_back(
            {&static_cast<v1::Raster&>(input), systems_[&input]});
      } else if (field->name() == "given") {
        inputs.given = &static_cast<v1::Matrix&>(input);
      } else if (catalog::IsModel(*field) ||
                 catalog::ParameterOf(*field).flattened()) {
        FindMapInputs(input, inputs);
      }
    }
  }
}

absl::StatusOr<Placement> InputReader::Finish(v1::Model& model) {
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
  RO_RETURN_IF_ERROR(catalog::MakePlain(model, remarks_));
  MapInputs inputs;
  FindMapInputs(model, inputs);
  return Place(std::move(inputs), options_.project, remarks_);
}

}  // namespace readonce::cli
