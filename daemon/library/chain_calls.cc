#include "daemon/library/chain_calls.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "daemon/catalog/failure.h"

namespace readonce::library {
namespace {

[[noreturn]] void RefuseChain(const char* field, const char* problem) {
  throw entropy::Interrupted(Invalid(field, problem));
}

// A step with randomness or a memory of its own is no coupling, and would give
// a wrong law. So each of the pilot's runs begins by making one step twice.
constexpr const char* kNotAFunction =
    "the step gave two results for one state and the same uniforms; it must "
    "take all its randomness from the uniforms";

}  // namespace

bool ChainCalls::Checked(int answer) {
  if (answer < 0)
    throw entropy::Interrupted(
        Fail(v1::Failure::REASON_CANCELLED, "",
             "the chain's own function ended the stream"));
  return answer != 0;
}

void ChainCalls::DrawUniforms(entropy::BitStream& bits) {
  for (double& uniform : uniforms_) uniform = bits.Fraction();
  bits.Charge(10 * static_cast<double>(uniforms_.size()));
}

void ChainCalls::Step(std::span<uint32_t> which, entropy::BitStream& bits) {
  Checked(chain_.step(chain_.context, uniforms_.data(), which.data(),
                      which.size()));
  bits.Charge(kWorkACall * static_cast<double>(which.size()));
  // A slow step would otherwise leave the clock unread, and the caller unasked,
  // for long.
  if (++steps_ % 32 != 0 && which.size() <= 3) return;
  bits.Checkpoint();
  if (entropy::SecondsSince(run_began_) > most_seconds_)
    throw entropy::Interrupted(
        absl::DeadlineExceededError("the pilot's time is spent"));
}

void ListedChain::FirstStep(Bounds& bounds, State* state,
                            entropy::BitStream& bits) const {
  calls_->StartRun();
  if (state == nullptr) {
    std::array<uint32_t, 2> twice{};
    twice.fill(static_cast<uint32_t>(bits.Uniform(calls_->chain().states)));
    calls_->DrawUniforms(bits);
    calls_->Step(twice, bits);
    if (twice[0] != twice[1]) RefuseChain("step", kNotAFunction);
  }
  bounds.states.resize(calls_->chain().states);
  std::iota(bounds.states.begin(), bounds.states.end(), 0);
  Step(bounds, state, bits);
}

void ListedChain::Step(Bounds& bounds, State* state,
                       entropy::BitStream& bits) const {
  std::vector<uint32_t>& images = bounds.images = bounds.states;
  calls_->DrawUniforms(bits);
  calls_->Step(images, bits);
  if (std::ranges::max(images) >= calls_->chain().states)
    RefuseChain(
        "states",
        "the step led to a state that is not among the states; list them all");
  if (state != nullptr)
    *state = images[std::ranges::lower_bound(bounds.states, *state) -
                    bounds.states.begin()];
  std::ranges::sort(images);
  images.erase(std::unique(images.begin(), images.end()), images.end());
  bounds.states.swap(images);
}

MonotoneChain::State::State(ChainCalls& calls, uint32_t from)
    : calls_(&calls), slot_(calls.TakeSlot()) {
  // If this throws, the stream ends, and so the slot need not be freed.
  calls.Copy(from, slot_);
}

MonotoneChain::State& MonotoneChain::State::operator=(const State& other) {
  if (this != &other) calls_->Copy(other.slot_, slot_);
  return *this;
}

void MonotoneChain::FirstStep(Bounds& bounds, State* state,
                              entropy::BitStream& bits) const {
  calls_->StartRun();
  bounds.ends.reserve(2);
  while (bounds.ends.size() < 2) bounds.ends.emplace_back(*calls_, 0);
  std::array ends = {bounds.ends[0].slot(), bounds.ends[1].slot()};
  if (state == nullptr) {
    const auto end = static_cast<uint32_t>(bits.Bits(1));
    for (const uint32_t slot : ends) calls_->Copy(end, slot);
    calls_->DrawUniforms(bits);
    calls_->Step(ends, bits);
    if (!calls_->IsSame(ends[0], ends[1])) RefuseChain("step", kNotAFunction);
    // Results that share their memory would seem to have met at once.
    const State before(*calls_, ends[0]);
    calls_->Copy(1 - end, ends[1]);
    calls_->Step(std::span(ends).last(1), bits);
    if (!calls_->IsSame(ends[0], before.slot()))
      RefuseChain("step",
                  "a step changed the result of an earlier one; it must return "
                  "the state that it was given or a new one, and not a buffer "
                  "that it keeps");
  }
  calls_->Copy(0, ends[0]);
  calls_->Copy(1, ends[1]);
  bounds.met = false;
  bounds.steps = bounds.next_comparison = 0;
  CheckOrder(bounds, state);
  Step(bounds, state, bits);
}

void MonotoneChain::Step(Bounds& bounds, State* state,
                         entropy::BitStream& bits) const {
  std::array slots = {bounds.ends[0].slot(), bounds.ends[1].slot(),
                      state != nullptr ? state->slot() : 0};
  const std::span moving(slots.begin() + (bounds.met ? 2 : 0),
                         slots.end() - (state == nullptr ? 1 : 0));
  if (moving.empty()) return;
  calls_->DrawUniforms(bits);
  calls_->Step(moving, bits);
  // When they are compared depends on the number of steps alone, and never on
  // the state.
  if (bounds.met || ++bounds.steps < bounds.next_comparison) return;
  if (calls_->chain().compares_quickly == 0)
    bounds.next_comparison = bounds.steps + 1 + bounds.steps / 8;
  CheckOrder(bounds, state);
  bounds.met = calls_->IsSame(slots[0], slots[1]);
}

void MonotoneChain::EndBlock(Bounds& bounds, State& state,
                             entropy::BitStream& /*bits*/) const {
  if (!bounds.met) CheckOrder(bounds, &state);
}

void MonotoneChain::CheckOrder(const Bounds& bounds, const State* state) const {
  const uint32_t lower = bounds.ends[0].slot();
  const uint32_t upper = bounds.ends[1].slot();
  if (state != nullptr
          ? calls_->IsAtMost(lower, state->slot()) &&
                calls_->IsAtMost(state->slot(), upper)
          : calls_->IsAtMost(lower, upper) && calls_->IsAtMost(0, lower) &&
                calls_->IsAtMost(upper, 1))
    return;
  if (!calls_->IsAtMost(0, 1))
    RefuseChain("bounds",
                "the bounds are not in order; give the least state first, or "
                "give the chain's own order");
  RefuseChain(
      "bounds",
      calls_->IsAtMost(0, lower) && calls_->IsAtMost(upper, 1) &&
              (state == nullptr || (calls_->IsAtMost(0, state->slot()) &&
                                    calls_->IsAtMost(state->slot(), 1)))
          ? "the chain is not monotone: a step did not keep the order of two "
            "states, so its samples are not exact. Give a list of all its "
            "states instead"
          : "the chain is not monotone between these bounds: it reached a "
            "state outside them, so its samples are not exact. Give its least "
            "and greatest states");
}

}  // namespace readonce::library
