// The interface that every exact method has once it is built, and adapters that
// make one from a chain (ByCftp) or from a function that draws a sample
// (ByDirectDraws).
#ifndef READONCE_DAEMON_CATALOG_METHOD_H_
#define READONCE_DAEMON_CATALOG_METHOD_H_

#include <memory>
#include <span>
#include <string>
#include <utility>

#include "daemon/catalog/plan.h"
#include "daemon/cftp/read_once.h"
#include "daemon/models/points/pattern.h"
#include "daemon/versions/protobuf.h"
#include "entropy/bit_stream.h"

namespace readonce::catalog {

// One exact way to sample one model. It serves many lanes at once.
class Method {
 public:
  struct Info {
    std::string name;
    // What to change if it does not coalesce, such as "lower beta".
    std::string advice;
    // Whether a lane gets the budget and no more, since no patience would do.
    bool unbounded = false;
    // What its pilot spends even on a request for one sample.
    double least_pilot_work = cftp::Pilot::kNegligibleWork;
  };

  // The state that one lane keeps between its samples.
  class Engine {
   public:
    virtual ~Engine() = default;
    // Fills an empty message with the next sample.
    virtual void Draw(v1::Sample& sample) = 0;
    // Replaces `pattern` by the next sample, with its bits still hidden. A
    // method that hides none returns false, and draws nothing.
    virtual bool DrawHidden(models::HiddenPattern& /*pattern*/) {
      return false;
    }
    // For a plan that `has_tries`, this counts those that the lane has begun.
    // It may be called in mid-draw.
    virtual uint64_t tries() const { return 0; }
  };

  Method(Info info, bool has_blocks)
      : info_(std::move(info)), has_blocks_(has_blocks) {}
  virtual ~Method() = default;

  const Info& info() const { return info_; }
  bool has_blocks() const { return has_blocks_; }

  // Builds its tables if it has any, and unless that is done. It spends no
  // entropy.
  virtual absl::Status Load(entropy::Waiter& /*waiter*/) const {
    return absl::OkStatus();
  }

  // What the pilot times: one coalescence, or with no blocks one draw.
  virtual void RunOnce(entropy::BitStream& bits, cftp::Meter& meter) const = 0;
  // After Load(). The method, the stream and the meter must outlive the engine.
  virtual std::unique_ptr<Engine> NewEngine(cftp::BlockRule rule,
                                            entropy::BitStream& bits,
                                            cftp::Meter& meter) const = 0;

 private:
  const Info info_;
  const bool has_blocks_;
};

// Plans for `method` by a pilot.
std::unique_ptr<Planner> NewPlanner(std::shared_ptr<const Method> method);

// Refuses every request, for a method that finds out only as it is built that
// it cannot serve.
std::unique_ptr<Planner> Refusing(absl::Status refusal);

// Read-once coupling from the past. `encode(model, state, bits, sample)` may
// draw bits of its own. If the model has Accepts(state), other states are
// passed over: rejecting by value is exact.
template <cftp::Model M, typename Encode>
class CftpMethod final : public Method {
 public:
  CftpMethod(Info info, M model, Encode encode)
      : Method(std::move(info), /*has_blocks=*/true),
        model_(std::move(model)),
        encode_(std::move(encode)) {}

  void RunOnce(entropy::BitStream& bits, cftp::Meter& meter) const override {
    typename M::Bounds bounds;
    cftp::StepsToCoalesce(model_, bounds, bits, meter);
  }

  std::unique_ptr<Engine> NewEngine(cftp::BlockRule rule,
                                    entropy::BitStream& bits,
                                    cftp::Meter& meter) const override {
    return std::make_unique<CftpEngine>(*this, rule, bits, meter);
  }

 private:
  class CftpEngine final : public Engine {
   public:
    CftpEngine(const CftpMethod& method, cftp::BlockRule rule,
               entropy::BitStream& bits, cftp::Meter& meter)
        : method_(method),
          bits_(bits),
          cftp_(method.model_, rule, bits, meter) {}

    void Draw(v1::Sample& sample) override {
      const M& model = method_.model_;
      const typename M::State* state = &cftp_.NextSample();
      if constexpr (requires { model.Accepts(*state); }) {
        while (!model.Accepts(*state)) state = &cftp_.NextSample();
      }
      method_.encode_(model, *state, bits_, sample);
    }

    bool DrawHidden(models::HiddenPattern& pattern) override {
      if constexpr (requires { method_.encode_.lazy_of; }) {
        pattern.lattice = &method_.model_.lattice();
        pattern.points.clear();
        for (const auto& item : cftp_.NextSample())
          pattern.points.push_back(method_.encode_.lazy_of(item));
        return true;
      }
      return false;
    }

   private:
    const CftpMethod& method_;
    entropy::BitStream& bits_;
    cftp::ReadOnceCftp<M> cftp_;
  };

  const M model_;
  const Encode encode_;
};

template <cftp::Model M, typename Encode>
std::unique_ptr<Planner> ByCftp(M model, Method::Info info, Encode encode) {
  return NewPlanner(std::make_shared<CftpMethod<M, Encode>>(
      std::move(info), std::move(model), std::move(encode)));
}

// A method that needs no blocks. `start` gives one lane's way to fill an empty
// sample, which charges its work to the stream.
using DrawSample = std::function<void(v1::Sample&)>;
std::shared_ptr<const Method> NewDirectMethod(
    Method::Info info, std::function<DrawSample(entropy::BitStream&)> start);

// This one is for a method whose lanes keep nothing between samples.
std::shared_ptr<const Method> NewDirectMethod(
    Method::Info info,
    std::function<void(entropy::BitStream&, v1::Sample&)> draw);

// Returns a planner for such a method, whose pilot times a draw.
std::unique_ptr<Planner> ByDirectDraws(
    Method::Info info,
    std::function<void(entropy::BitStream&, v1::Sample&)> draw);

// An encoder for a state that is the array itself.
inline constexpr auto kCopyState = [](const auto& /*model*/, const auto& state,
                                      entropy::BitStream& /*bits*/,
                                      v1::Sample& sample) {
  if constexpr (std::is_floating_point_v<
                    std::decay_t<decltype(state.front())>>) {
    sample.mutable_reals()->Add(state.begin(), state.end());
  } else {
    sample.mutable_values()->Add(state.begin(), state.end());
  }
};

// Makes room for `size` values in an empty sample.
inline std::span<int32_t> ValuesOf(v1::Sample& sample, size_t size) {
  versions::Resize(*sample.mutable_values(), static_cast<int>(size));
  return {sample.mutable_values()->mutable_data(), size};
}

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_METHOD_H_
