// The names of vertices and edges that --names adds to the output of a model on
// a graph. Without the flag there are none.
#ifndef READONCE_CLIENT_CLI_OUTPUT_SPELLED_NAMES_H_
#define READONCE_CLIENT_CLI_OUTPUT_SPELLED_NAMES_H_

#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "client/cli/pictures/named_inputs.h"
#include "client/cli/pictures/subject.h"

namespace readonce::cli {

class SpelledNames {
 public:
  explicit SpelledNames(const Subject& subject) {
    const v1::Drawing& drawing = subject.layout.drawing();
    if (!subject.spells_names || drawing.kind() == v1::Drawing::KIND_STATE)
      return;
    const NameList& vertices = VertexNames(subject);
    has_parents_ = drawing.kind() == v1::Drawing::KIND_PARENTS;
    if (drawing.kind() != v1::Drawing::KIND_EDGES) {
      for (uint32_t vertex = 0; vertex < drawing.vertices(); ++vertex)
        names_.push_back(NameOrNumber(vertices, vertex));
    } else if (const auto graph = GraphOf(subject, /*directed=*/false)) {
      for (const Edge& edge : graph->edges)
        names_.push_back(absl::StrCat(NameOrNumber(vertices, edge.from), " -- ",
                                      NameOrNumber(vertices, edge.to)));
    }
  }

  // Returns a name for each element of a sample, which is a vertex or an edge.
  const std::vector<std::string>& of_elements() const { return names_; }
  bool has_parents() const { return has_parents_; }
  // Returns the name of the parent that a tree's `value` stands for, or null
  // for the root, which has none.
  const std::string* OfParent(int32_t value) const {
    return value >= 0 && value < std::ssize(names_) ? &names_[value] : nullptr;
  }

 private:
  std::vector<std::string> names_;
  bool has_parents_ = false;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_OUTPUT_SPELLED_NAMES_H_
