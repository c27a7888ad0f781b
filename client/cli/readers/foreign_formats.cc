// Recognizes file formats that are not read here, so that the error can name
// the format and say how to convert it. input_file.h declares
// CheckNotForeign().
#include <array>
#include <span>
#include <string_view>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "client/cli/readers/input_file.h"

namespace readonce::cli {
namespace {

using std::string_view_literals::operator""sv;

struct Foreign {
  std::string_view start;
  std::string_view extension;  // If not empty, it must fit too.
  const char* name;
  const char* remedy = "save it as CSV";
};

constexpr const char* kUnpack = "unpack it first";
constexpr const char* kConvertGraph =
    "save it as GraphML, GML or a list of edges";
constexpr const char* kForWindows = "that is for a window, or its intensity";

constexpr auto kBinary = std::to_array<Foreign>({
    {"PK\3\4", ".xlsx", "an Excel workbook"},
    {"PK\3\4", ".ods", "an OpenDocument spreadsheet"},
    {"PK\3\4", ".npz", "a NumPy archive"},
    {"PK\3\4", "", "a zip archive", kUnpack},
    {"\xd0\xcf\x11\xe0", "", "an Excel workbook"},
    {"", ".rds", "an R object", "save it with write.csv()"},
    {"", ".rdata", "an R workspace", "save it with write.csv()"},
    {"", ".rda", "an R workspace", "save it with write.csv()"},
    {"\x1f\x8b", "", "compressed with gzip", kUnpack},
    {"BZh", "", "compressed with bzip2", kUnpack},
    {"\xfd"
     "7zXZ",
     "", "compressed with xz", kUnpack},
    {"\x28\xb5\x2f\xfd", "", "compressed with zstd", kUnpack},
    {"\x93NUMPY", "", "a NumPy array", "save it with numpy.savetxt()"},
    {"\x80", "", "a Python pickle"},
    {"MATLAB", "", "a MATLAB file"},
    {"\x89HDF", "", "an HDF5 file"},
    {"PAR1", "", "a Parquet file"},
    {"ARROW1", "", "an Arrow file"},
    {"$FL", "", "an SPSS file"},
    {"", ".dta", "a Stata file"},
    {"", ".swm", "an ArcGIS weights matrix", "save it as GWT or CSV"},
    {"%PDF", "", "a PDF document"},
    {"\0\0\x27\x0a"sv, "", "a Shapefile", kForWindows},
    {"SQLite format", "", "a GeoPackage or an SQLite database"},
    {"II*\0"sv, "", "a TIFF image", kForWindows},
    {"MM\0*"sv, "", "a TIFF image", kForWindows},
});

constexpr auto kText = std::to_array<Foreign>({
    {"digraph", "", "Graphviz's DOT", kConvertGraph},
    {"strict graph", "", "Graphviz's DOT", kConvertGraph},
    {"strict digraph", "", "Graphviz's DOT", kConvertGraph},
    {"graph {", "", "Graphviz's DOT", kConvertGraph},
    {"", ".dot", "Graphviz's DOT", kConvertGraph},
    {"", ".gv", "Graphviz's DOT", kConvertGraph},
    {"dl n", "", "UCINET's DL", kConvertGraph},
    {"", ".dl", "UCINET's DL", kConvertGraph},
    {"", ".sif", "Cytoscape's SIF", kConvertGraph},
    {"", ".tgf", "the Trivial Graph Format", kConvertGraph},
    {"", ".metis", "METIS's format", kConvertGraph},
    {"", ".g6", "graph6", kConvertGraph},
    {">>graph6", "", "graph6", kConvertGraph},
    {"nodedef>", "", "GUESS's GDF", kConvertGraph},
    {"leda.graph", "", "LEDA's format", kConvertGraph},
    {"", ".prj", "a reference system alone", "give the map beside it"},
    {"(tlp ", "", "Tulip's format", kConvertGraph},
    {"<!doctype html", "", "a web page", "download the file itself"},
    {"<html", "", "a web page", "download the file itself"},
    {"version https://git-lfs", "", "a pointer of Git LFS",
     "download the file itself"},
    {"{\\rtf", "", "rich text", "save it as plain text"},
});

absl::Status NotRead(const char* name, const char* remedy) {
  return BadFile("it is ", name, ", which is not read here; ", remedy);
}

}  // namespace

absl::Status CheckNotForeign(const InputFile& file) {
  const std::string head = file.contents.substr(0, 4096);
  const std::string start =
      file.is_text
          ? absl::AsciiStrToLower(absl::StripLeadingAsciiWhitespace(head))
          : head;
  for (const Foreign& format : file.is_text
                                   ? std::span<const Foreign>(kText)
                                   : std::span<const Foreign>(kBinary)) {
    if (start.starts_with(format.start) &&
        (format.extension.empty() || format.extension == file.extension))
      return NotRead(format.name, format.remedy);
  }
  if (!file.is_text)
    return BadFile("it is not a text file; save it as plain text or CSV");
  const auto has = [&](const char* text) {
    return absl::StrContains("\n" + start, text);
  };
  if (has("<gexf")) return NotRead("GEXF", kConvertGraph);
  if (has("\np edge ") || has("\np sp ") || has("\np col ") || has("\np max "))
    return NotRead("a DIMACS graph", kConvertGraph);
  if (start.starts_with("graph ") && has("{") && has("--"))
    return NotRead("Graphviz's DOT", kConvertGraph);
  if (start.starts_with("<?xml")) return NotRead("XML", "save it as CSV");
  if (start.starts_with("{\"") || start.starts_with("{\n") ||
      start.starts_with("[{"))
    return NotRead("JSON", "save it as CSV");
  return absl::OkStatus();
}

}  // namespace readonce::cli
