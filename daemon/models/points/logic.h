#ifndef READONCE_DAEMON_MODELS_POINTS_LOGIC_H_
#define READONCE_DAEMON_MODELS_POINTS_LOGIC_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "daemon/models/points/label.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// The variables of one block, and what is known about them.
//
// A new variable stands for the conjunction of some labels. If its definition
// is remembered, a later conjunction can often be seen to be false.
// Forgetting one only makes the bounds looser.
class Logic {
 public:
  // Starts with no variable. It remembers about the last `memory` definitions.
  void Reset(size_t memory);

  uint32_t variables() const { return variables_; }

  // About which nothing is known.
  Label NewVariable(bool in_state) { return Define({}, in_state); }

  // True exactly when all of `terms` are, or any. They overwrite `terms`.
  Label AllOf(std::span<Label> terms, entropy::BitStream& bits);
  Label AnyOf(std::span<Label> terms, entropy::BitStream& bits);

  // Numbers the variables from 1 again. `lists` hold every label in use.
  void Renumber(std::span<const std::span<Label>> lists);

 private:
  struct Definition {
    uint32_t variable = 0;
    std::array<Label, 7> terms = {};  // Up to the first 0.
  };
  // How far a search for a contradiction follows definitions.
  static constexpr uint32_t kMostDepth = 6;
  static constexpr uint32_t kMostFacts = 96;

  Label Define(std::span<const Label> terms, bool in_state);
  // Null if there is none.
  const Definition* DefinitionOf(Label label) const;

  // Unit propagation.
  bool Contradict(std::span<const Label> terms);
  // These return false if they meet a contradiction.
  bool Assume(Label label, uint32_t depth);
  bool AssumeNotAll(const Definition& definition, uint32_t depth);
  Label& SlotOf(Label label) {
    return slots_[VariableOf(label) & (slots_.size() - 1)];
  }

  uint32_t variables_ = 0;
  std::vector<Definition> definitions_;  // By the variable's low bits.

  // What a search has assumed. A fact that loses its slot is forgotten.
  struct Fact {
    Label label;
    uint32_t depth;
  };
  std::vector<Fact> facts_;
  std::vector<Label> slots_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_LOGIC_H_
