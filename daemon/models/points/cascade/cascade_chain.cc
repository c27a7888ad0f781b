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
    for (Root& root :
         DrawRoots<Form::kAxes>(*rule_, slot, bounds.roots, bits)) {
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
