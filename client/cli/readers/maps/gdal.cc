#include "client/cli/readers/maps/gdal.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include <array>
#include <cerrno>
#include <filesystem>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "entropy/formats/utf8.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

// Makes socket() fail in this thread and in those that it starts, by a seccomp
// filter. Returns whether that worked.
bool ForbidSockets() {
  std::array<sock_filter, 4> program = {{
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_socket, 0, 1),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EACCES),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
  }};
  const sock_fprog filter{program.size(), program.data()};
  return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
         prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0;
}

// This is the fallback where the kernel has no seccomp filter. It keeps only
// the drivers that follow no reference out of a file.
void KeepOnlyPlainDrivers() {
  constexpr absl::string_view kPlain =
      ",ESRI Shapefile,GeoJSON,TopoJSON,KML,GPKG,GTiff,AAIGrid,CSV,";
  for (int i = RO_GDAL(GDALGetDriverCount)(); i-- > 0;) {
    GDALDriverH driver = RO_GDAL(GDALGetDriver)(i);
    if (!absl::StrContains(
            kPlain,
            absl::StrCat(",", RO_GDAL(GDALGetDriverShortName)(driver), ",")))
      RO_GDAL(GDALDeregisterDriver)(driver);
  }
}

void CPL_STDCALL OnGdalMessage(CPLErr severity, CPLErrorNum /*number*/,
                               const char* text) {
  auto& messages =
      *static_cast<GdalMessages*>(RO_GDAL(CPLGetErrorHandlerUserData)());
  std::string& first =
      severity >= CE_Failure ? messages.failure : messages.warning;
  if (severity < CE_Warning || !first.empty()) return;
  first = entropy::AsValidUtf8(absl::string_view(text).substr(0, 300));
  absl::StrReplaceAll({{"\n", " "}, {"/vsimem/", ""}}, &first);
}

// Whether GDAL gets the loaded contents and not the path. Other files on disk
// go by path, since the files beside them may matter, and XML declares its own
// encoding.
bool IsReadFromMemory(const InputFile& file) {
  const absl::string_view text =
      absl::StripLeadingAsciiWhitespace(file.contents);
  return !file.is_on_disk ||
         (file.is_text && text.find_first_of("{[\x1e") == 0 &&
          file.extension != ".grd") ||
         (file.is_text && absl::StrContains(text.substr(0, 1000), "<kml"));
}

std::string MemoryFileName(const InputFile& file) {
  if (absl::StrContains(file.contents.substr(0, 1000), "<kml"))
    return "/vsimem/input.kml";
  if (absl::StartsWith(file.contents, "SQLite")) return "/vsimem/input.gpkg";
  if (absl::StartsWith(file.contents, "PK")) return "/vsimem/input.zip";
  return "/vsimem/input" + file.extension;
}

GdalHandle OpenByName(const std::string& name, unsigned kind) {
  // GML's driver would leave a file of its own beside the input. A driver
  // passes over an option with @ that is not its own.
  constexpr std::array<const char*, 4> kOptions = {
      "@WRITE_GFS=NO", "@DOWNLOAD_SCHEMA=NO", "@AUTODETECT_TYPE=YES", nullptr};
  return {RO_GDAL(GDALOpenEx)(name.c_str(), kind | GDAL_OF_READONLY, nullptr,
                              kOptions.data(), nullptr),
          RO_GDAL(GDALClose)};
}

// conda-forge packages some drivers apart. GDAL says which one a file needs,
// and how to install it, only as part of a verbose refusal.
void ReportMissingDriver(const std::string& name, unsigned kind) {
  std::string refusal;
  {
    const GdalMessages unheard;
    OpenByName(name, kind | GDAL_OF_VERBOSE_ERROR);
    refusal = RO_GDAL(CPLGetLastErrorMsg)();
  }
  if (const size_t start = refusal.rfind("plugin ");
      start != std::string::npos &&
      absl::StrContains(refusal, "could have been recognized"))
    RO_GDAL(CPLError)(CE_Failure, CPLE_AppDefined, "%s", &refusal[start]);
}

// Opens the folder of a zip archive that is a dataset, as one with Shapefiles
// is. There must be just one.
GdalHandle OpenArchive(const std::string& name, unsigned kind) {
  const std::string top = "/vsizip/{" + name + "}";
  std::set<std::string> folders = {top};
  char** const members = RO_GDAL(VSIReadDirRecursive)(top.c_str());
  for (char** member = members; member != nullptr && *member != nullptr;
       ++member) {
    if (!absl::StartsWith(*member, "__MACOSX") && absl::EndsWith(*member, "/"))
      folders.insert(absl::StrCat(top, "/", *member));
  }
  RO_GDAL(CSLDestroy)(members);
  GdalHandle dataset;
  for (const std::string& folder : folders) {
    GdalHandle found = OpenByName(folder, kind);
    if (found && dataset) {
      RO_GDAL(CPLError)
      (CE_Failure, CPLE_AppDefined,
       "several folders in it hold maps; unpack it, and give one");
      return nullptr;
    }
    if (found) dataset = std::move(found);
  }
  return dataset;
}

}  // namespace

const LazyLibrary& GdalLibrary() {
  static const auto* const kLibrary = new LazyLibrary(READONCE_GDAL_SONAME);
  return *kLibrary;
}

absl::Status LoadGdal() {
  RO_RETURN_IF_ERROR(
      GdalLibrary().Check("GDAL", "install it, or give rows of x and y"));
  RO_GDAL(CPLSetErrorHandler)(RO_GDAL(CPLQuietErrorHandler));
  RO_GDAL(OSRSetPROJEnableNetwork)(0);
  for (const auto& [option, value] :
       {std::pair("CPL_VSIL_CURL_ALLOWED_FILENAME", "none"),
        {"GDAL_VRT_ENABLE_PYTHON", "NO"},
        {"CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO"},
        {"OGR_GEOJSON_MAX_OBJ_SIZE", "0"},
        {"LIBKML_READ_GROUND_OVERLAY", "NO"},
        {"AAIGRID_DATATYPE", "Float64"}})
    RO_GDAL(CPLSetConfigOption)(option, value);
  return absl::OkStatus();
}

absl::Status TakeThreadOffline() {
  const bool is_offline = ForbidSockets();
  RO_RETURN_IF_ERROR(LoadGdal());
  RO_GDAL(GDALAllRegister)();
  if (!is_offline) KeepOnlyPlainDrivers();
  return absl::OkStatus();
}

GdalMessages::GdalMessages() {
  RO_GDAL(CPLPushErrorHandlerEx)(OnGdalMessage, this);
}
GdalMessages::~GdalMessages() { RO_GDAL(CPLPopErrorHandler)(); }

GdalHandle OpenDataset(const InputFile& file, unsigned kind) {
  // A relative path could be taken for a driver's prefix, as in PG:name.
  std::string name = (std::filesystem::path(".") / file.path).string();
  if (IsReadFromMemory(file)) {
    name = MemoryFileName(file);
    RO_GDAL(VSIUnlink)(name.c_str());
    auto* const bytes =
        reinterpret_cast<GByte*>(const_cast<char*>(file.contents.data()));
    RO_GDAL(VSIFCloseL)
    (RO_GDAL(VSIFileFromMemBuffer)(name.c_str(), bytes, file.contents.size(),
                                   FALSE));
  }
  if (absl::StartsWith(file.contents, "\x1f\x8b")) name = "/vsigzip/" + name;
  GdalHandle dataset = OpenByName(name, kind);
  if (dataset) return dataset;
  if (absl::StartsWith(file.contents, "PK")) return OpenArchive(name, kind);
  if (!file.is_text) ReportMissingDriver(name, kind);
  return nullptr;
}

ReferenceSystem Describe(OGRSpatialReferenceH system) {
  if (system == nullptr) return {};
  const char* const name = RO_GDAL(OSRGetName)(system);
  // A GeoPackage must name a system, so it has two "Undefined" ones that stand
  // for none.
  if (name == nullptr || absl::StartsWithIgnoreCase(name, "Undefined") ||
      RO_GDAL(OSRIsLocal)(system) != 0)
    return {};
  constexpr std::array<const char*, 2> kOptions = {"FORMAT=WKT2_2018", nullptr};
  char* text = nullptr;
  RO_GDAL(OSRExportToWktEx)(system, &text, kOptions.data());
  ReferenceSystem described;
  described.set_definition(entropy::AsValidUtf8(text != nullptr ? text : ""));
  described.set_name(entropy::AsValidUtf8(name));
  described.set_in_degrees(RO_GDAL(OSRIsGeographic)(system) != 0);
  RO_GDAL(VSIFree)(text);
  const char* const authority = RO_GDAL(OSRGetAuthorityName)(system, nullptr);
  const char* const code = RO_GDAL(OSRGetAuthorityCode)(system, nullptr);
  if (authority != nullptr && code != nullptr)
    described.set_urn(entropy::AsValidUtf8(
        absl::StrCat("urn:ogc:def:crs:", authority, "::", code)));
  if (described.in_degrees() && described.name() == "WGS 84")
    return catalog::Wgs84();
  return described;
}

ReferenceSystem SystemDefinedBy(const std::string& definition) {
  const GdalMessages unheard;
  return Describe(NewSpatialReference(definition).get());
}

void ReadPrj(const InputFile& file, ReferenceSystem& system, Remarks& remarks) {
  const std::optional<std::string> path =
      file.Sibling(".prj") ? file.Sibling(".prj") : file.Sibling(".PRJ");
  if (!path || IsKnown(system) || !file.is_text ||
      absl::StrContains(file.extension, "json") ||
      (file.Sibling(".shp") && file.extension != ".asc"))
    return;
  const absl::Status status = WithGdalOffline([&] {
    const GdalMessages unheard;
    const GdalHandle read(RO_GDAL(OSRNewSpatialReference)(nullptr),
                          RO_GDAL(OSRRelease));
    char** const lines =
        RO_GDAL(CSLLoad)((std::filesystem::path(".") / *path).c_str());
    if (lines != nullptr &&
        RO_GDAL(OSRImportFromESRI)(read.get(), lines) == OGRERR_NONE)
      system = Describe(read.get());
    RO_GDAL(CSLDestroy)(lines);
    return absl::OkStatus();
  });
  if (!IsKnown(system))
    remarks.Warn("its .prj file is not read", status.ok() ? "" : ": ",
                 status.message());
}

GdalHandle NewSpatialReference(const std::string& definition) {
  GdalHandle system(RO_GDAL(OSRNewSpatialReference)(nullptr),
                    RO_GDAL(OSRRelease));
  if (RO_GDAL(OSRSetFromUserInput)(system.get(), definition.c_str()) !=
      OGRERR_NONE)
    return nullptr;
  RO_GDAL(OSRSetAxisMappingStrategy)(system.get(), OAMS_TRADITIONAL_GIS_ORDER);
  return system;
}

}  // namespace readonce::cli
