// Reads one band of any raster that GDAL opens. grid_reader.h declares
// ReadRasterFile().
#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "client/cli/readers/maps/gdal.h"
#include "client/cli/readers/maps/gdal_projector.h"
#include "client/cli/readers/maps/grid_reader.h"
#include "client/cli/readers/tables/cells.h"
#include "daemon/catalog/input_rules/axis_names.h"
#include "daemon/catalog/input_rules/maps/cropping.h"
#include "daemon/versions/protobuf.h"
#include "entropy/formats/utf8.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

// A netCDF file's variables, or a GeoPackage's tables, are datasets of their
// own.
absl::StatusOr<GdalHandle> ChooseSubdataset(GdalHandle dataset,
                                            MapOptions& options) {
  if (RO_GDAL(GDALGetRasterCount)(dataset.get()) > 0) return dataset;
  std::vector<std::string> names;
  for (const char* const* item =
           RO_GDAL(GDALGetMetadata)(dataset.get(), "SUBDATASETS");
       item != nullptr && *item != nullptr; ++item) {
    const std::string entry = *item;
    const size_t value = entry.find("_NAME=");
    if (value == std::string::npos) continue;
    names.push_back(entropy::AsValidUtf8(entry.substr(entry.rfind(':') + 1)));
    if (names.back() != options.layer) continue;
    options.used_layer = true;
    GdalHandle chosen(
        RO_GDAL(GDALOpen)(entry.substr(value + 6).c_str(), GA_ReadOnly),
        RO_GDAL(GDALClose));
    if (chosen) return chosen;
  }
  if (names.empty()) return BadFile("it has no band");
  return BadFile("it holds several rasters; choose one with --layer: ",
                 catalog::SomeOf(names));
}

// Returns the alpha band, or null. It is applied here, since GDAL makes a mask
// of it only if it has 8 or 16 bits and comes second or fourth.
GDALRasterBandH AlphaBandOf(GDALDatasetH dataset) {
  for (int number = RO_GDAL(GDALGetRasterCount)(dataset); number > 0;
       --number) {
    GDALRasterBandH band = RO_GDAL(GDALGetRasterBand)(dataset, number);
    if (RO_GDAL(GDALGetRasterColorInterpretation)(band) == GCI_AlphaBand)
      return band;
  }
  return nullptr;
}

absl::StatusOr<GDALRasterBandH> ChooseBand(GDALDatasetH dataset,
                                           MapOptions& options) {
  const int count = RO_GDAL(GDALGetRasterCount)(dataset);
  const auto band = [&](uint64_t number) {
    return RO_GDAL(GDALGetRasterBand)(dataset, static_cast<int>(number));
  };
  options.used_band = true;
  GDALRasterBandH alpha = count > 1 ? AlphaBandOf(dataset) : nullptr;
  const bool is_one = count == (alpha == nullptr ? 1 : 2);
  if (std::cmp_greater(options.band, count) || (options.band == 0 && !is_one))
    return BadFile("it has ", count,
                   " band(s); choose one with --band, counting from 1");
  return band(options.band > 0 ? options.band : band(1) == alpha ? 2 : 1);
}

// GDAL takes a netCDF variable's last dimension for x, whatever it is called,
// and passes over coordinates that are not evenly spaced.
absl::Status CheckDimensions(const InputFile& file, GDALRasterBandH band,
                             bool is_placed) {
  const char* const variable =
      RO_GDAL(GDALGetMetadataItem)(band, "NETCDF_VARNAME", nullptr);
  if (variable == nullptr || !file.is_on_disk) return absl::OkStatus();
  const GdalMessages unheard;
  const GdalHandle dataset = OpenDataset(file, GDAL_OF_MULTIDIM_RASTER);
  GDALGroupH root =
      dataset ? RO_GDAL(GDALDatasetGetRootGroup)(dataset.get()) : nullptr;
  GDALMDArrayH array =
      root != nullptr ? RO_GDAL(GDALGroupOpenMDArray)(root, variable, nullptr)
                      : nullptr;
  size_t count = 0;
  GDALDimensionH* const dimensions =
      array != nullptr ? RO_GDAL(GDALMDArrayGetDimensions)(array, &count)
                       : nullptr;
  std::vector<std::string> names;
  bool has_coordinates = false;
  for (size_t i = std::max<size_t>(count, 2) - 2; i < count; ++i) {
    names.emplace_back(RO_GDAL(GDALDimensionGetName)(dimensions[i]));
    GDALMDArrayH coordinates =
        RO_GDAL(GDALDimensionGetIndexingVariable)(dimensions[i]);
    has_coordinates = coordinates != nullptr;
    RO_GDAL(GDALMDArrayRelease)(coordinates);
  }
  RO_GDAL(GDALReleaseDimensions)(dimensions, count);
  RO_GDAL(GDALMDArrayRelease)(array);
  RO_GDAL(GDALGroupRelease)(root);
  if (const catalog::AxisColumns axes = catalog::FindAxes(names);
      axes.x == 0 && axes.y == 1)
    return BadFile(
        "its dimensions are x and then y, which GDAL would swap; transpose it, "
        "as with ncpdq");
  if (has_coordinates && !is_placed)
    return BadFile(
        "its coordinates are not evenly spaced; interpolate it to an even "
        "grid");
  return absl::OkStatus();
}

// Refuses, or remarks on, what else a band says of its numbers.
absl::Status CheckMeaning(GDALRasterBandH band, Remarks& remarks) {
  if (RO_GDAL(GDALDataTypeIsComplex)(RO_GDAL(GDALGetRasterDataType)(band)) != 0)
    return BadFile(
        "its numbers are complex; make a band of real factors with gdal_calc");
  GDALRasterAttributeTableH table = RO_GDAL(GDALGetDefaultRAT)(band);
  if (RO_GDAL(GDALGetRasterColorTable)(band) != nullptr) {
    remarks.Warn("it has a palette, whose numbers are taken as the factors");
  } else if (RO_GDAL(GDALGetRasterCategoryNames)(band) != nullptr ||
             (table != nullptr &&
              RO_GDAL(GDALRATGetColOfUsage)(table, GFU_PixelCount) < 0) ||
             RO_GDAL(GDALGetMetadataItem)(band, "flag_meanings", nullptr) !=
                 nullptr) {
    remarks.Warn(
        "its numbers are codes of classes, and are taken as the factors; for "
        "other factors, reclassify it");
  }
  if (const char* const unit = RO_GDAL(GDALGetRasterUnitType)(band);
      unit != nullptr && *unit != 0)
    remarks.Note("its numbers, in ", entropy::AsValidUtf8(unit),
                 ", multiply `beta` as they are");
  return absl::OkStatus();
}

using catalog::CellSpan;

// Keeps the cells around the window. If the window straddles the longitude at
// which the raster wraps round, those cells lie at both its ends, and every
// column is kept.
absl::Status CropToWindow(const v1::Polygon& window,
                          const ReferenceSystem& system, CellSpan& x,
                          CellSpan& y) {
  v1::Polygon outline = OutlineOf(BoxOf(window));
  const ReferenceSystem own = catalog::SystemBeside(window, system);
  if (catalog::AreDifferent(GdalProjector(), own, system, BoxOf(window)))
    RO_RETURN_IF_ERROR(
        catalog::Reproject(GdalProjector(), own, system, outline));
  const Box box = BoxOf(outline);
  if (!std::isfinite(box.side(0) + box.side(1))) return absl::OkStatus();
  y.Crop(box.low[1], box.high[1]);
  const auto [west, east] = std::minmax({x.begin(), x.end()});
  std::vector<double> turns;
  for (const double turn : {0, -360, 360}) {
    if (box.low[0] + turn < east && box.high[0] + turn > west)
      turns.push_back(turn);
    // A window that is to be projected need name no system.
    if (IsKnown(system) ? !system.in_degrees() : west < -181 || east > 361)
      break;
    if (turn == 0 && box.low[0] >= west && box.high[0] <= east) break;
  }
  const double turn = turns.empty() ? 0 : turns[0];
  if (turns.size() < 2) x.Crop(box.low[0] + turn, box.high[0] + turn);
  return absl::OkStatus();
}

// `alpha` may be null.
absl::Status ReadCells(GDALRasterBandH band, GDALRasterBandH alpha,
                       const CellSpan& x, const CellSpan& y,
                       v1::Matrix& cells) {
  const GdalMessages messages;
  cells.set_rows(y.count);
  cells.set_columns(x.count);
  versions::Resize(*cells.mutable_values(), x.count * y.count);
  double* const values = cells.mutable_values()->mutable_data();
  std::vector<uint8_t> has_data(cells.values_size());
  std::vector<float> opacity(alpha != nullptr && alpha != band ? has_data.size()
                                                               : 0);
  const auto read = [&](GDALRasterBandH from, void* into, GDALDataType type) {
    return RO_GDAL(GDALRasterIO)(from, GF_Read, x.first, y.first, x.count,
                                 y.count, into, x.count, y.count, type, 0,
                                 0) == CE_None;
  };
  if (!read(band, values, GDT_Float64) ||
      !read(RO_GDAL(GDALGetMaskBand)(band), has_data.data(), GDT_Byte) ||
      (!opacity.empty() && !read(alpha, opacity.data(), GDT_Float32)) ||
      !messages.failure.empty())
    return BadFile("GDAL cannot read it all, and opens no address for that: ",
                   messages.failure);
  int is_set = 0;
  const double no_data = RO_GDAL(GDALGetRasterNoDataValue)(band, &is_set);
  const double scale = RO_GDAL(GDALGetRasterScale)(band, nullptr);
  const double offset = RO_GDAL(GDALGetRasterOffset)(band, nullptr);
  // GDAL applies netCDF's valid_range, but not one of its ends alone.
  const auto limit = [&](const char* name, double otherwise) {
    const char* const text = RO_GDAL(GDALGetMetadataItem)(band, name, nullptr);
    return text != nullptr ? PlainNumberIn(text).value_or(otherwise)
                           : otherwise;
  };
  const double least = limit("valid_min", -HUGE_VAL);
  const double most = limit("valid_max", HUGE_VAL);
  // Before 3.7, GDAL gives signed bytes as unsigned ones.
  const char* const type =
      RO_GDAL(GDALGetMetadataItem)(band, "PIXELTYPE", "IMAGE_STRUCTURE");
  const bool has_signs =
      type != nullptr && absl::EqualsIgnoreCase(type, "SIGNEDBYTE");
  for (int i = 0; i < cells.values_size(); ++i) {
    if (has_signs && values[i] > 127) values[i] -= 256;
    const bool is_gap = has_data[i] == 0 || values[i] < least ||
                        values[i] > most ||
                        (!opacity.empty() && !(opacity[i] > 0)) ||
                        (is_set != 0 && IsNoData(values[i], no_data));
    values[i] = is_gap ? NAN : values[i] * scale + offset;
  }
  // The top row comes first, and in it the left cell.
  if (y.step > 0) std::reverse(values, values + cells.values_size());
  for (int row = 0; row < y.count && (y.step > 0) == (x.step > 0); ++row)
    std::reverse(values + row * x.count, values + (row + 1) * x.count);
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<v1::Raster> ReadRasterFile(const InputFile& file,
                                          const v1::Polygon* window,
                                          MapOptions& options,
                                          Remarks& remarks) {
  const GdalMessages messages;
  GdalHandle dataset = OpenDataset(file, GDAL_OF_RASTER);
  if (!dataset) {
    if (!messages.failure.empty())
      return BadFile("GDAL cannot read it: ", messages.failure);
    if (file.extension != ".xlsx" && file.extension != ".ods" &&
        OpenDataset(file, GDAL_OF_VECTOR))
      return BadFile(
          "it has features, and no grid; for a window, give it as `polygon`");
    RO_RETURN_IF_ERROR(CheckNotForeign(file));
    return BadFile("GDAL finds no raster in it; save it as GeoTIFF");
  }
  RO_ASSIGN_OR_RETURN(dataset, ChooseSubdataset(std::move(dataset), options));
  RO_ASSIGN_OR_RETURN(GDALRasterBandH band, ChooseBand(dataset.get(), options));
  RO_RETURN_IF_ERROR(CheckMeaning(band, remarks));
  std::array<double, 6> place = {};
  const bool is_placed =
      RO_GDAL(GDALGetGeoTransform)(dataset.get(), place.data()) == CE_None;
  if (is_placed &&
      (place[2] != 0 || place[4] != 0 || !std::isnormal(place[1] * place[5]) ||
       !std::isfinite(place[0] + place[3])))
    return BadFile("its grid is rotated; turn it north up with gdalwarp");
  if (!is_placed &&
      (RO_GDAL(GDALGetGCPCount)(dataset.get()) > 0 ||
       RO_GDAL(GDALGetMetadata)(dataset.get(), "RPC") != nullptr ||
       RO_GDAL(GDALGetMetadata)(dataset.get(), "GEOLOCATION") != nullptr))
    return BadFile(
        "its cells are placed by control points or by arrays of coordinates; "
        "put it on an even grid with gdalwarp");
  RO_RETURN_IF_ERROR(CheckDimensions(file, band, is_placed));
  CellSpan x{place[0], is_placed ? place[1] : 1, 0,
             RO_GDAL(GDALGetRasterXSize)(dataset.get())};
  CellSpan y{place[3], is_placed ? place[5] : -1, 0,
             RO_GDAL(GDALGetRasterYSize)(dataset.get())};
  v1::Raster grid;
  if (is_placed)
    *grid.mutable_system() =
        Describe(RO_GDAL(GDALGetSpatialRef)(dataset.get()));
  if (is_placed && window != nullptr)
    RO_RETURN_IF_ERROR(CropToWindow(*window, grid.system(), x, y));
  if (1.0 * x.count * y.count > kMostRasterCells)
    return BadFile(
        absl::StrFormat("a grid may have at most %.0f cells, but this has %d "
                        "by %d; give a smaller "
                        "`polygon`, around which it is cropped, or make it "
                        "coarser with gdalwarp",
                        kMostRasterCells, y.count, x.count));
  RO_RETURN_IF_ERROR(
      ReadCells(band, AlphaBandOf(dataset.get()), x, y, *grid.mutable_cells()));
  if (is_placed) {
    *grid.mutable_extent() = ExtentOf(
        {{std::min(x.begin(), x.end()), std::min(y.begin(), y.end())},
         {std::max(x.begin(), x.end()), std::max(y.begin(), y.end())}});
  } else {
    remarks.Warn("it has no coordinates, so it is stretched over the window");
  }
  return grid;
}

}  // namespace readonce::cli
