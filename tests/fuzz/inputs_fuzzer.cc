// A libFuzzer target for what is parsed by hand in a model's files, and for the
// forms that the catalog then makes plain. The first byte picks the reader.
#include <cstdlib>
#include <string>

#include "absl/strings/match.h"
#include "client/cli/readers/graphs/graph_reader.h"
#include "client/cli/readers/maps/area_reader.h"
#include "client/cli/readers/maps/grid_reader.h"
#include "client/cli/readers/tables/matrix_reader.h"
#include "daemon/catalog/catalog.h"
#include "daemon/versions/protobuf.h"
#include "entropy/formats/utf8.h"

namespace readonce::testing {
namespace {

// A message with text that is not UTF-8 could not be sent.
void Check(const v1::Model& model) {
  if (!v1::Model().ParseFromString(model.SerializeAsString())) std::abort();
  catalog::Check(model).IgnoreError();
}

void FuzzMatrix(const cli::InputFile& file, const char* field) {
  cli::Remarks remarks;
  v1::Model model;
  google::protobuf::Message* kind = model.mutable_ising();
  if (absl::string_view(field) == "given") {
    model.mutable_widom_rowlinson()->set_beta(1);
    model.mutable_widom_rowlinson()->set_radius(1);
    kind = model.mutable_widom_rowlinson();
  } else if (absl::string_view(field) == "thresholds") {
    readonce::versions::Resize(*model.mutable_ising()->mutable_grid(), 2, 2);
    model.mutable_ising()->set_beta(1);
  }
  const auto* const flag = kind->GetDescriptor()->FindFieldByName(field);
  const auto matrix = cli::ReadMatrix(
      file, flag->options().GetExtension(v1::parameter), remarks);
  if (!matrix.ok()) return;
  kind->GetReflection()->MutableMessage(kind, flag)->CopyFrom(*matrix);
  Check(model);
}

void FuzzGraph(uint8_t flags, cli::InputFile file) {
  // Those would go to igraph.
  if (absl::StrContains(file.contents, '*') ||
      absl::StrContains(file.contents, "aph"))
    return;
  file.extension = std::array{"", "", ".gal", ".adjlist"}[flags % 4];
  cli::Remarks remarks;
  const bool directed = (flags & 4) != 0;
  const auto graph =
      cli::ReadGraph(file,
                     {(flags & 8) != 0 ? "names" : "",
                      (flags & 16) != 0 ? "2,1" : "", "", directed},
                     remarks);
  if (!graph.ok()) return;
  v1::Model model;
  *model.mutable_spanning_tree()->mutable_graph() = *graph;
  model.mutable_spanning_tree()->set_directed(directed);
  Check(model);
}

void Fuzz(uint8_t flags, std::string text) {
  const cli::InputFile file{.is_text = true, .contents = std::move(text)};
  cli::Remarks remarks;
  cli::MapOptions options;
  switch (flags % 8) {
    case 0:
      return FuzzMatrix(file, "weights");
    case 1:
      return FuzzMatrix(file, "thresholds");
    case 2:
      return FuzzMatrix(file, "given");
    case 3:
      return cli::ReadGrid(file, nullptr, options, remarks).IgnoreError();
    case 4:
      return cli::ReadArea(file, options, remarks).IgnoreError();
    case 5:
      cli::GatherGeoJson(file.contents);
      return;
    default:
      return FuzzGraph(flags / 8, file);
  }
}

}  // namespace
}  // namespace readonce::testing

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const absl::string_view bytes(reinterpret_cast<const char*>(data), size);
  if (size > 0)
    readonce::testing::Fuzz(data[0],
                            readonce::entropy::AsValidUtf8(bytes.substr(1)));
  return 0;
}
