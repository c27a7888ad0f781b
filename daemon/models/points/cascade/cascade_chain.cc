#include "daemon/models/points/cascade/cascade_chain.h"

#include <algorithm>
#include <span>

#include "daemon/models/points/cascade/births-inl.h"
#include "daemon/models/points/cascade/drawing-inl.h"
#include "daemon/models/points/cascade/other_factors-inl.h"

namespace readonce::models {
template <typename Form>
void CascadeChain<Form>::FirstStep(Bounds& bounds, State* state,
                                   entropy::BitStream& bits) const {
  bounds.compound.Attach(*rule_, bounds.graph, bits);
  if (state != nullptr &&
      state->origin == decltype(state->origin)(&bounds, bounds.blocks) &&
      bounds.blocks > 0) {
    bounds.graph.ForgetBounds();
  } else {
    bounds.graph.Reset(rule_->cells, rule_->process.range, rule_->terms);
    for (size_t i = 0; state != nullptr && i < state->size(); ++i) {
      const auto& [lazy, needs] = (*state)[i];
      const Steps steps = {lattice().StepOf(lazy, 0), lattice().StepOf(lazy, 1),
                           lattice().StepOf(lazy, 2)};
      bounds.compound.Load(
          {lazy, steps, rule_->cells.KeyOf<Form::kAxes>(steps)}, needs);
    }
  }
  ++bounds.blocks;
  Scan(bounds, bits);
  bounds.graph.EndUnknownPoints();
  bounds.is_one_state = bounds.graph.IsOneState();
}

template <typename Form>
void CascadeChain<Form>::Step(Bounds& bounds, State* /*state*/,
                              entropy::BitStream& bits) const {
  Scan(bounds, bits);
  bounds.is_one_state = bounds.graph.IsOneState();
}

template <typename Form>
void CascadeChain<Form>::Scan(Bounds& bounds, entropy::BitStream& bits) const {
  const Cells& cells = rule_->cells;
  SupportGraph<Form>& graph = bounds.graph;
  uint32_t cell = 0;
  const auto finish_cells_before = [&](uint32_t end) {
    for (; cell < end; ++cell)
      graph.grid().ForEachDue(cell, /*is_finished=*/true,
                              [&](uint32_t id) { graph.Erase(id); });
  };

  for (uint64_t slot = 0; slot < rule_->slots;) {
    for (Root& root : DrawRoots(slot, bounds, bits)) {
      finish_cells_before(cells.CellOf(root.point.key));
      // Erasures can only take neighbours away, so a lone root need not wait
      // for them.
      if (bounds.compound.ProposeIfAlone(root.point, root.shape)) continue;
      // Between two births, the order of the erasures makes no difference.
      graph.grid().ForEachDue(cell, /*is_finished=*/false, [&](uint32_t id) {
        if (cells.IsBefore(graph[id].place, root.point, bits)) graph.Erase(id);
      });
      bounds.compound.Propose(root.point, root.shape);
    }
  }
  finish_cells_before(cells.size());
}

// Each pass here has hardly a branch that the processor cannot foresee, which
// is why the roots are not drawn one at a time.
template <typename Form>
auto CascadeChain<Form>::DrawRoots(uint64_t& slot, Bounds& bounds,
                                   entropy::BitStream& bits) const
    -> std::span<Root> {
  constexpr uint32_t kAtOnce = 64;
  const Cells& cells = rule_->cells;
  const uint32_t slot_bits = rule_->slot_bits;
  const uint64_t slots = rule_->slots;
  std::vector<Root>& roots = bounds.roots;
  if (roots.empty()) roots.resize(kAtOnce);
  uint32_t size = 0;
  while (size < kAtOnce && slot < slots) {
    uint32_t count = 0;  // In the last slot, whose first root is at `size`.
    rule_->roots->DrawWhile(
        bits, slot_bits, [&](entropy::PoissonSlots::Run run, uint64_t within) {
          slot += run.empty;
          roots[size].point.key = slot << slot_bits | within;
          count = slot++ < slots ? run.count : 0;
          if (count != 1 || size + 1 == kAtOnce) return false;
          ++size;
          return true;
        });
    if (roots.size() < size + count) roots.resize(size + count);
    for (uint32_t i = 1; i < count; ++i)
      roots[size + i].point.key =
          (slot - 1) << slot_bits | bits.Bits(slot_bits);
    std::ranges::sort(std::span(roots).subspan(size, count), {},
                      [](const Root& root) { return root.point.key; });
    size += count;
  }
  // The last slot may overhang.
  while (size > 0 &&
         roots[size - 1].point.key >> cells.cell_bits() >= cells.size())
    --size;

  uint32_t kept = 0;
  for (uint32_t i = 0; i < size; ++i) {
    cells.SetByKey<Form::kAxes>(roots[i].point.key, roots[kept].point);
    kept += bounds.compound.MarkAndThin(roots[kept].point) ? 1 : 0;
    // Only their hidden bits can put two roots of one step in order.
    for (uint32_t j = kept;
         j-- > 1 && cells.IsBefore(roots[j].point, roots[j - 1].point, bits);)
      std::swap(roots[j], roots[j - 1]);
  }
  rule_->law.DrawRoots(bits, kept, [&](uint32_t i, CompoundLaw::Shape shape) {
    roots[i].shape = shape;
  });
  return std::span(roots).first(kept);
}

template <typename Form>
void CascadeChain<Form>::EndBlock(Bounds& bounds, State& state,
                                  entropy::BitStream& /*bits*/) const {
  SupportGraph<Form>& graph = bounds.graph;
  state.clear();
  state.origin = {&bounds, bounds.blocks};
  for (uint32_t cell = 0; cell < rule_->cells.size(); ++cell) {
    const auto first = std::ssize(state);
    graph.grid().ForEachDue(cell, /*is_finished=*/false, [&](uint32_t id) {
      if ((graph[id].layers & kInStateLayer) == 0) return;
      state.push_back({graph[id].place.lazy, graph[id].needs});
    });
    // Where a cell keeps a point depends on earlier states, and the output must
    // not.
    std::ranges::sort(state.begin() + first, state.end(), {},
                      [](const Point& point) { return point.lazy.at; });
  }
}

// A compound charges for its own work.
template <typename Form>
double CascadeChain<Form>::StepWork() const {
  return 100 + 90 * rule_->roots_a_sweep + 5.0 * rule_->cells.size();
}

template class CascadeChain<PlainForm>;
template class CascadeChain<GeneralForm>;

}  // namespace readonce::models
