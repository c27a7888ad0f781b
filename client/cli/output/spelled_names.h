// The names of vertices and edges that --names adds to the output of a model on
// a graph. Without the flag there are none.
#ifndef READONCE_CLIENT_CLI_OUTPUT_SPELLED_NAMES_H_
#define READONCE_CLIENT_CLI_OUTPUT_SPELLED_NAMES_H_

#include <span>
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
    if (drawing.kind() == v1::Drawing::KIND_PARENTS) values_key_ = "parents";
    if (drawing.kind() == v1::Drawing::KIND_ORDER) values_key_ = "order";
    names_elements_ = drawing.kind() != v1::Drawing::KIND_ORDER;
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
  std::span<const std::string> of_elements() const {
    return std::span(names_).first(names_elements_ ? names_.size() : 0);
  }
  // If the values are vertices, this is what JSON calls their names, and else
  // null.
  const char* values_key() const { return values_key_; }
  // Returns the name of the vertex that a `value` stands for, or null for a
  // root's parent.
  const std::string* OfValue(int32_t value) const {
    return value >= 0 && value < std::ssize(names_) ? &names_[value] : nullptr;
  }

 private:
  std::vector<std::string> names_;
  const char* values_key_ = nullptr;
  bool names_elements_ = true;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_OUTPUT_SPELLED_NAMES_H_
