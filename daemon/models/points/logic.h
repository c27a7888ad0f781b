// The Boolean variables behind the sweep's labels (see label.h), and what is
// known about them during one block.
//
// A new variable stands for the conjunction of some labels, which is its
// definition. If that is remembered, a later conjunction can often be seen to
// be false. Forgetting a definition only makes the bounds looser.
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

class Logic {
 public:
  // Starts with no variable. It remembers about the last `memory` definitions.
  void Reset(size_t memory);

  uint32_t variables() const { return variables_; }

  // Returns a variable with no definition. `in_state` is its value in the
  // carried state.
  Label NewVariable(bool in_state) { return Define({}, in_state); }

  // These return a label that is true exactly when all of `terms` are, or when
  // any is. They overwrite `terms`. They draw nothing from `bits`, and only
  // charge work to it.
  Label AllOf(std::span<Label> terms, entropy::BitStream& bits);
  Label AnyOf(std::span<Label> terms, entropy::BitStream& bits);

  // Numbers the variables from 1 again, and forgets their definitions. `lists`
  // must hold every label in use.
  void Renumber(std::span<const std::span<Label>> lists);

 private:
  struct Definition {
    uint32_t variable = 0;
    std::array<Label, 7> terms = {};  // The first 0 ends the list.
  };
  // A search for a contradiction follows definitions at most this deep, and
  // collects at most this many facts.
  static constexpr uint32_t kMostDepth = 6;
  static constexpr uint32_t kMostFacts = 96;

  Label Define(std::span<const Label> terms, bool in_state);
  // Returns null if the variable's definition is not remembered.
  const Definition* DefinitionOf(Label label) const;

  // Returns true if unit propagation through the remembered definitions shows
  // that `terms` cannot all hold.
  bool Contradict(std::span<const Label> terms);
  // These record that `label` holds, or that some term of `definition` fails.
  // They return false if that contradicts a known fact.
  bool Assume(Label label, uint32_t depth);
  bool AssumeNotAll(const Definition& definition, uint32_t depth);
  Label& SlotOf(Label label) {
    return slots_[VariableOf(label) & (slots_.size() - 1)];
  }

  uint32_t variables_ = 0;
  // This is indexed by a variable's low bits, so new definitions displace old.
  std::vector<Definition> definitions_;

  // The facts are the labels that the current search takes to be true. `slots_`
  // is a hash table of them by variable, in which a collision forgets the
  // older.
  struct Fact {
    Label label;
    uint32_t depth;
  };
  std::vector<Fact> facts_;
  std::vector<Label> slots_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_LOGIC_H_
