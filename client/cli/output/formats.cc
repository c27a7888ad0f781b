// The table of output formats.
#include "client/cli/output/formats.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "client/cli/output/csv_writer.h"
#include "client/cli/output/json_writers.h"
#include "client/cli/output/map_writers.h"
#include "client/cli/output/npy_writer.h"
#include "client/cli/output/picture_writers.h"
#include "client/cli/readable_text.h"
#include "client/cli/readers/maps/gdal.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

class NullWriter final : public Writer {
 public:
  using Writer::Writer;

 private:
  void Append(const v1::Sample& /*sample*/, std::string& /*records*/) override {
  }
};

template <typename Kind>
std::unique_ptr<Writer> New(const Subject& subject, Destination& destination) {
  return std::make_unique<Kind>(subject, destination);
}

constexpr auto kFormats = std::to_array<OutputFormat>({
    {"jsonl", "A line of JSON for each sample", OutputFormat::kText,
     New<JsonlWriter>},
    {"json", "One JSON array of all the samples", OutputFormat::kText,
     New<JsonArrayWriter>},
    {"csv", "A row for each point, or for each array", OutputFormat::kText,
     New<CsvWriter>},
    {"npy", "A NumPy array", OutputFormat::kBinary, New<NpyWriter>},
    {"geojson", "Points with their reference system, as text",
     OutputFormat::kTextMap, New<GeoJsonWriter>},
    {"gpkg", "The same, as a GeoPackage", OutputFormat::kBinaryMap,
     New<GeoPackageWriter>},
    {"png", "A picture, in pixels", OutputFormat::kBinaryPicture,
     New<FigureWriter<RenderPng>>},
    {"svg", "A picture, for the web", OutputFormat::kTextPicture,
     New<FigureWriter<RenderSvg>>},
    {"pdf", "A picture, for print", OutputFormat::kBinaryPicture,
     New<FigureWriter<RenderPdf>>},
    {"none", "Nothing, for timing", OutputFormat::kNothing, New<NullWriter>},
});

constexpr uint64_t kMostPanels = 100;
constexpr uint64_t kMostTallied = 1'000'000;

std::string NameByExtension(const std::string& path) {
  const std::string extension =
      absl::AsciiStrToLower(std::filesystem::path(path).extension().string());
  return extension.empty() || extension == ".ndjson" ? "jsonl"
                                                     : extension.substr(1);
}

}  // namespace

std::span<const OutputFormat> OutputFormats() { return kFormats; }

std::string FormatNames() {
  std::vector<std::string> names;
  names.reserve(kFormats.size());
  for (const OutputFormat& format : kFormats) names.emplace_back(format.name);
  return OneOf(names);
}

absl::StatusOr<OutputFormat> ChooseFormat(
    const std::string& name, const std::string& path,
    std::optional<uint64_t> count, const std::function<bool()>& is_tallied) {
  const bool to_terminal =
      (path.empty() || path == "-") && isatty(STDOUT_FILENO) != 0;
  if (name.empty() && to_terminal)
    return OutputFormat{"", "", OutputFormat::kTextPicture,
                        New<TerminalWriter>};
  const std::string wanted = name.empty() ? NameByExtension(path) : name;
  const auto* const format = std::ranges::find_if(
      kFormats, [&](const OutputFormat& row) { return row.name == wanted; });
  if (format == kFormats.end()) {
    return absl::InvalidArgumentError(absl::StrCat(
        "format must be ", FormatNames(), "; got '", wanted, "'",
        name.empty() ? " from the extension of -o, so give --format" : ""));
  }

  if (format->kind == OutputFormat::kBinaryMap) RO_RETURN_IF_ERROR(LoadGdal());
  if (to_terminal && (format->kind == OutputFormat::kBinaryPicture ||
                      format->kind == OutputFormat::kBinaryMap ||
                      format->kind == OutputFormat::kBinary)) {
    return absl::InvalidArgumentError(wanted +
                                      " is binary; name a file with -o");
  }
  if (format->is_picture() && (!count || *count > kMostPanels)) {
    const uint64_t most = is_tallied() ? kMostTallied : kMostPanels;
    if (count && *count <= most) return *format;
    return absl::InvalidArgumentError(
        absl::StrCat("a picture holds at most ", most,
                     " samples; lower -n, or write jsonl, csv or npy"));
  }
  return *format;
}

}  // namespace readonce::cli
