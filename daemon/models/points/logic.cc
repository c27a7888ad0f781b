#include "daemon/models/points/logic.h"

#include <algorithm>
#include <bit>

#include "absl/status/status.h"
#include "daemon/models/points/bounds_check.h"

namespace readonce::models {
namespace {

// A label has 30 bits for its variable.
constexpr uint32_t kMostVariables = 1 << 30;
// Up to this many terms, comparing each pair is quicker than sorting.
constexpr size_t kFewTerms = 12;
// The table of facts has several times kMostFacts slots, so that few collide.
constexpr size_t kSlots = 1024;

// Drops the carried state's bit, since no deduction may depend on that state.
uint32_t LiteralOf(Label label) { return label >> 1; }

}  // namespace

void Logic::Reset(size_t memory) {
  variables_ = 0;
  // An old definition is overwritten before its variable is used again.
  definitions_.resize(memory > 0 ? std::bit_ceil(memory) : 0);
  slots_.resize(memory > 0 ? kSlots : 0);
}

Label Logic::AllOf(std::span<Label> terms, entropy::BitStream& bits) {
  // Once they are sorted, a variable's labels stand together.
  const size_t look_back = terms.size() > kFewTerms ? 1 : kFewTerms;
  if (look_back == 1) std::sort(terms.begin(), terms.end());
  size_t size = 0;
  bool in_state = true;
  bool opposed = false;
  for (const Label term : terms) {
    bool known = term == kSure;
    opposed |= term == kRejected;
    for (size_t i = size - std::min(size, look_back); i < size; ++i) {
      known |= terms[i] == term;
      opposed |= VariableOf(terms[i]) == VariableOf(term) &&
                 LiteralOf(terms[i]) != LiteralOf(term);
    }
    in_state &= InState(term);
    terms[size] = term;
    size += known ? 0 : 1;
  }
  terms = terms.first(size);
  if (!opposed && size > 1 && !definitions_.empty()) {
    opposed = Contradict(terms);
    bits.Charge(30 + 18 * static_cast<double>(facts_.size()));
  }
  if (opposed) {
    CheckStateIsInBounds(!in_state);
    return kRejected;
  }
  return size == 0 ? kSure : (size == 1 ? terms[0] : Define(terms, in_state));
}

Label Logic::AnyOf(std::span<Label> terms, entropy::BitStream& bits) {
  for (Label& term : terms) term = Not(term);
  return Not(AllOf(terms, bits));
}

void Logic::Renumber(std::span<const std::span<Label>> lists) {
  std::vector<uint32_t> in_use = {0};
  for (const std::span<Label> labels : lists) {
    for (const Label label : labels) in_use.push_back(VariableOf(label));
  }
  std::sort(in_use.begin(), in_use.end());
  in_use.erase(std::unique(in_use.begin(), in_use.end()), in_use.end());
  for (const std::span<Label> labels : lists) {
    for (Label& label : labels) {
      const auto variable =
          std::ranges::lower_bound(in_use, VariableOf(label)) - in_use.begin();
      label = static_cast<Label>(variable) << 2 | (label & 3);
    }
  }
  variables_ = static_cast<uint32_t>(in_use.size() - 1);
  std::ranges::fill(definitions_, Definition());
}

Label Logic::Define(std::span<const Label> terms, bool in_state) {
  if (++variables_ == kMostVariables) [[unlikely]] {
    throw entropy::Interrupted(
        absl::OutOfRangeError("one sweep left too many points unsure"));
  }
  if (!definitions_.empty()) {
    Definition& definition =
        definitions_[variables_ & (definitions_.size() - 1)];
    definition = {};
    if (!terms.empty() && terms.size() <= definition.terms.size()) {
      definition.variable = variables_;
      std::copy(terms.begin(), terms.end(), definition.terms.begin());
    }
  }
  return variables_ << 2 | (in_state ? 1 : 0);
}

const Logic::Definition* Logic::DefinitionOf(Label label) const {
  const Definition& definition =
      definitions_[VariableOf(label) & (definitions_.size() - 1)];
  return definition.variable == VariableOf(label) ? &definition : nullptr;
}

bool Logic::Contradict(std::span<const Label> terms) {
  for (const Fact& fact : facts_) SlotOf(fact.label) = 0;
  facts_.clear();
  for (const Label term : terms) {
    if (!Assume(term, 0)) return true;
  }
  // A true variable gives its terms at once. A false one says that not all of
  // them hold, which is looked at again whenever more has become known.
  for (size_t done = 0; done < facts_.size();) {
    for (; done < facts_.size(); ++done) {
      const auto [label, depth] = facts_[done];
      const Definition* const definition = DefinitionOf(label);
      if (IsNegated(label) || definition == nullptr || depth == kMostDepth)
        continue;
      for (const Label term : definition->terms) {
        if (term == 0) break;
        if (!Assume(term, depth + 1)) return true;
      }
    }
    for (size_t i = 0; i < done; ++i) {
      const auto [label, depth] = facts_[i];
      const Definition* const definition = DefinitionOf(label);
      if (!IsNegated(label) || definition == nullptr || depth == kMostDepth)
        continue;
      if (!AssumeNotAll(*definition, depth + 1)) return true;
    }
  }
  return false;
}

bool Logic::Assume(Label label, uint32_t depth) {
  Label& slot = SlotOf(label);
  if (VariableOf(slot) == VariableOf(label))
    return LiteralOf(slot) == LiteralOf(label);
  if (facts_.size() < kMostFacts) {
    slot = label;
    facts_.push_back({label, depth});
  }
  return true;
}

bool Logic::AssumeNotAll(const Definition& definition, uint32_t depth) {
  // Count the terms that are not known to hold. If there is just one, it must
  // be false.
  uint32_t open = 0;
  Label last = 0;
  for (const Label term : definition.terms) {
    const bool is_open =
        term != 0 && LiteralOf(SlotOf(term)) != LiteralOf(term);
    open += is_open ? 1 : 0;
    last = is_open ? term : last;
  }
  return open > 1 || (open == 1 && Assume(Not(last), depth));
}

}  // namespace readonce::models
