// GDAL's C API, which is loaded on first use: RO_GDAL(GDALClose)(dataset).
#ifndef READONCE_CLIENT_CLI_READERS_MAPS_GDAL_H_
#define READONCE_CLIENT_CLI_READERS_MAPS_GDAL_H_

#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <functional>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "client/cli/readers/lazy_library.h"
#include "client/cli/readers/maps/map_data.h"

#define RO_GDAL(symbol) RO_LAZY(GdalLibrary(), symbol)

namespace readonce::cli {

const LazyLibrary& GdalLibrary();

// It comes before any other use.
absl::Status LoadGdal();

// A local file can name an address, as a virtual raster does. So `work` is run
// on a thread that cannot open a socket. It loads GDAL and its drivers.
absl::Status WithGdalOffline(const std::function<absl::Status()>& work);

// Collects what GDAL says on this thread, while it lives.
class GdalMessages {
 public:
  GdalMessages();
  GdalMessages(const GdalMessages&) = delete;
  GdalMessages& operator=(const GdalMessages&) = delete;
  ~GdalMessages();

  // The first of each kind, or empty.
  std::string failure;
  std::string warning;
};

// GDAL's handles are all pointers to void, or to types of its own.
using GdalHandle = std::unique_ptr<void, std::function<void(void*)>>;

// GDAL_OF_VECTOR or GDAL_OF_RASTER. Text that had to be decoded, and whatever
// came through a pipe, is read from memory, so `file` must outlive the result.
// Null if no driver takes it.
GdalHandle OpenDataset(const InputFile& file, unsigned kind);

// Null gives one that is not known.
ReferenceSystem Describe(OGRSpatialReferenceH system);
// Not known if GDAL cannot read it.
ReferenceSystem SystemDefinedBy(const std::string& definition);
// Gives a text file that names no system that of the .prj beside it, if there
// is one that is not a Shapefile's.
void ReadPrj(const InputFile& file, ReferenceSystem& system, Remarks& remarks);
// With x first, whatever the authority says. Null if GDAL cannot read it.
GdalHandle NewSpatialReference(const std::string& definition);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_MAPS_GDAL_H_
