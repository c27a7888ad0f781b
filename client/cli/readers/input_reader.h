// The entry to the file readers. InputReader loads the file that a flag names,
// and passes it to the reader of graphs, maps or tables, by the field's type.
#ifndef READONCE_CLIENT_CLI_READERS_INPUT_READER_H_
#define READONCE_CLIENT_CLI_READERS_INPUT_READER_H_

#include <string>

#include "absl/status/statusor.h"
#include "client/cli/readers/graphs/graph_reader.h"
#include "client/cli/readers/maps/map_data.h"
#include "daemon/catalog/input_rules/parameters.h"

namespace readonce::cli {

// The flags that say how files are read.
struct FileOptions {
  std::string encoding;
  GraphOptions graph;
  MapOptions map;
  MapOptions given = {.wants_points = true, .wants_attributes = true};
  bool project = false;
};

// Reads the files of one model.
class InputReader {
 public:
  // `remarks` must outlive the reader, which adds to them even if an error
  // follows.
  InputReader(FileOptions options, Remarks& remarks)
      : options_(std::move(options)), remarks_(remarks) {}

  // Reads the file into `input`, which is of the field's type and must not move
  // afterwards. Read a polygon before any raster, so that the raster can be
  // cropped to it.
  absl::Status Read(const catalog::Field& field, const std::string& path,
                    google::protobuf::Message& input);

  // Call this once all the model's fields are set. It checks their ranges,
  // normalizes the inputs, and brings any maps onto one plane.
  absl::StatusOr<Placement> Finish(v1::Model& model);

 private:
  absl::Status Parse(const catalog::Field& field, const InputFile& file,
                     google::protobuf::Message& input, Remarks& remarks);
  absl::StatusOr<v1::Matrix> ReadPoints(const catalog::Field& field,
                                        const InputFile& file,
                                        Remarks& remarks);

  FileOptions options_;
  Remarks& remarks_;
  const v1::Polygon* window_ = nullptr;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_INPUT_READER_H_
