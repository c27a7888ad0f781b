// Access to GDAL, which is loaded on first use. Call its C API through a macro,
// as in RO_GDAL(GDALClose)(dataset), and read users' files only inside
// WithGdalOffline().
#ifndef READONCE_CLIENT_CLI_READERS_MAPS_GDAL_H_
#define READONCE_CLIENT_CLI_READERS_MAPS_GDAL_H_

#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <functional>
#include <future>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "client/cli/readers/lazy_library.h"
#include "client/cli/readers/maps/map_data.h"
#include "entropy/status_macros.h"

#define RO_GDAL(symbol) RO_LAZY(GdalLibrary(), symbol)

namespace readonce::cli {

const LazyLibrary& GdalLibrary();

// Loads and configures GDAL. Call it before any other use.
absl::Status LoadGdal();

// The first step of WithGdalOffline(), which it takes on its new thread.
absl::Status TakeThreadOffline();

// Loads GDAL and its drivers, and runs `work` on a thread that cannot open a
// socket. That is needed because a local file, such as a virtual raster, can
// name a network address.
template <typename Work>
auto WithGdalOffline(Work work) {
  const auto offline = [&]() -> decltype(work()) {
    RO_RETURN_IF_ERROR(TakeThreadOffline());
    return work();
  };
  return std::async(std::launch::async, offline).get();
}

// Collects what GDAL says on this thread, while it lives.
class GdalMessages {
 public:
  GdalMessages();
  GdalMessages(const GdalMessages&) = delete;
  GdalMessages& operator=(const GdalMessages&) = delete;
  ~GdalMessages();

  // These hold the first message of each kind, or are empty.
  std::string failure;
  std::string warning;
};

// GDAL's handles are all pointers to void, or to types of its own.
using GdalHandle = std::unique_ptr<void, std::function<void(void*)>>;

// Opens the file as `kind`, such as GDAL_OF_VECTOR or GDAL_OF_RASTER, or
// returns null if no driver takes it. JSON, KML and whatever came through a
// pipe are read from memory, so `file` must outlive the result.
GdalHandle OpenDataset(const InputFile& file, unsigned kind);

// Converts GDAL's reference system to a message. Null gives an unknown system.
ReferenceSystem Describe(OGRSpatialReferenceH system);
// Returns an unknown system if GDAL cannot read the definition.
ReferenceSystem SystemDefinedBy(const std::string& definition);
// If a text file names no reference system, sets `system` from the .prj file
// beside it, unless that belongs to a Shapefile.
void ReadPrj(const InputFile& file, ReferenceSystem& system, Remarks& remarks);
// Returns a reference system that has x first, whatever its authority says, or
// null if GDAL cannot read the definition.
GdalHandle NewSpatialReference(const std::string& definition);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_MAPS_GDAL_H_
