// The gRPC face of the dispatcher. It is a header because each file that
// includes gRPC is slow to compile; only server.cc includes it.
#ifndef READONCE_DAEMON_SERVICE_SAMPLER_SERVICE_H_
#define READONCE_DAEMON_SERVICE_SAMPLER_SERVICE_H_

#include <memory>
#include <mutex>
#include <optional>
#include <unordered_set>
#include <utility>
#include <vector>

#include "daemon/workers/dispatcher.h"
#include "daemon/workers/subscription.h"
#include "readonce/v1/sampler.grpc.pb.h"

namespace readonce::service {

inline grpc::Status ToGrpc(const absl::Status& status) {
  // Clients refuse trailers of more than 8 kB.
  constexpr size_t kMaxMessage = 2000;
  return {static_cast<grpc::StatusCode>(status.code()),
          std::string(status.message().substr(0, kMaxMessage))};
}

// The calls in progress. It owns each until gRPC is done with it.
class Calls {
 public:
  class Call {
   public:
    virtual ~Call() = default;
    virtual void Abort(const absl::Status& status) = 0;
  };

  void Add(const std::shared_ptr<Call>& call) {
    const std::lock_guard lock(mutex_);
    calls_.insert(call);
    if (closed_) call->Abort(*closed_);
  }

  void Remove(const std::shared_ptr<Call>& call) {
    const std::lock_guard lock(mutex_);
    calls_.erase(call);
  }

  // Ends every call, now and later, with `status`.
  void Close(const absl::Status& status) {
    const std::lock_guard lock(mutex_);
    closed_ = status;
    for (const auto& call : calls_) call->Abort(status);
  }

 private:
  std::mutex mutex_;
  std::unordered_set<std::shared_ptr<Call>> calls_;
  std::optional<absl::Status> closed_;
};

// Keeps one write in flight. While gRPC's flow control holds it back, nothing
// is taken from the subscription, and its lanes pause.
class SubscribeCall final
    : public grpc::ServerWriteReactor<v1::SubscribeResponse>,
      public Calls::Call,
      public std::enable_shared_from_this<SubscribeCall> {
 public:
  SubscribeCall(workers::Dispatcher& dispatcher, Calls& calls)
      : calls_(calls),
        subscription_(std::make_shared<workers::Subscription>(dispatcher)) {}

  void Start(const v1::SubscribeRequest& request) {
    calls_.Add(shared_from_this());
    subscription_->Start(request, [weak = weak_from_this()] {
      if (const auto self = weak.lock()) self->WriteNext();
    });
    WriteNext();
  }

  void Abort(const absl::Status& status) override {
    subscription_->Abort(status);
  }

 private:
  // Runs once for each finished write and for each call of `on_ready`, and so
  // never twice at once.
  void WriteNext() {
    switch (subscription_->Next(response_)) {
      case workers::Subscription::Poll::kMessage:
        return StartWrite(&response_);
      case workers::Subscription::Poll::kEnded:
        return Finish(ToGrpc(subscription_->status()));
      case workers::Subscription::Poll::kNothingYet:
        return;
    }
  }

  void OnWriteDone(bool ok) override {
    if (!ok) OnCancel();
    WriteNext();
  }
  void OnCancel() override {
    Abort(absl::CancelledError("the subscriber has gone"));
  }
  void OnDone() override { calls_.Remove(shared_from_this()); }

  Calls& calls_;
  const std::shared_ptr<workers::Subscription> subscription_;
  v1::SubscribeResponse response_;
};

class EstimateCall final : public grpc::ServerUnaryReactor,
                           public Calls::Call,
                           public std::enable_shared_from_this<EstimateCall> {
 public:
  EstimateCall(workers::Dispatcher& dispatcher, Calls& calls)
      : dispatcher_(dispatcher), calls_(calls) {}

  void Start(const v1::SubscribeRequest& request,
             v1::EstimateResponse& response) {
    calls_.Add(shared_from_this());
    const std::lock_guard lock(mutex_);
    const auto estimate = [&,
                           self = shared_from_this()](entropy::Waiter& waiter) {
      const absl::Status status = workers::CatchingOutOfMemory(
          [&] { return Run(request, response, waiter); });
      // gRPC may need more stack than a fiber has.
      dispatcher_.scheduler().Post(
          [self, status] { self->Finish(ToGrpc(status)); });
    };
    const absl::Status spawned = workers::CatchingOutOfMemory([&] {
      fiber_ = dispatcher_.scheduler().Spawn(estimate);
      return absl::OkStatus();
    });
    if (!spawned.ok()) return Finish(ToGrpc(spawned));
    if (aborted_) fiber_->Cancel();
  }

  void Abort(const absl::Status& status) override {
    const std::lock_guard lock(mutex_);
    aborted_ = status;
    if (fiber_ != nullptr) fiber_->Cancel();
  }

 private:
  absl::Status Run(const v1::SubscribeRequest& request,
                   v1::EstimateResponse& response, entropy::Waiter& waiter) {
    const absl::StatusOr<workers::Quota::Share> place = dispatcher_.Admit();
    if (!place.ok()) return place.status();
    absl::StatusOr<v1::EstimateResponse> estimate =
        dispatcher_.Estimate(request, waiter);
    if (estimate.ok()) response = *estimate;
    const std::lock_guard lock(mutex_);
    return aborted_.value_or(estimate.status());
  }

  void OnCancel() override {
    Abort(absl::CancelledError("the caller has gone"));
  }
  void OnDone() override { calls_.Remove(shared_from_this()); }

  workers::Dispatcher& dispatcher_;
  Calls& calls_;
  std::mutex mutex_;
  std::shared_ptr<entropy::Waiter> fiber_;
  std::optional<absl::Status> aborted_;
};

class SamplerService final : public v1::Sampler::CallbackService {
 public:
  explicit SamplerService(workers::Dispatcher& dispatcher)
      : dispatcher_(dispatcher) {}

  Calls& calls() { return calls_; }

 private:
  using Context = grpc::CallbackServerContext;

  grpc::ServerWriteReactor<v1::SubscribeResponse>* Subscribe(
      Context* /*context*/, const v1::SubscribeRequest* request) override {
    const auto call = std::make_shared<SubscribeCall>(dispatcher_, calls_);
    call->Start(*request);
    return call.get();
  }

  grpc::ServerUnaryReactor* Estimate(Context* /*context*/,
                                     const v1::SubscribeRequest* request,
                                     v1::EstimateResponse* response) override {
    const auto call = std::make_shared<EstimateCall>(dispatcher_, calls_);
    call->Start(*request, *response);
    return call.get();
  }

  grpc::ServerUnaryReactor* ListModels(
      Context* context, const v1::ListModelsRequest* /*request*/,
      v1::ListModelsResponse* response) override {
    *response = dispatcher_.ListModels();
    return Done(*context);
  }

  grpc::ServerUnaryReactor* GetStatus(
      Context* context, const v1::GetStatusRequest* /*request*/,
      v1::GetStatusResponse* response) override {
    *response = dispatcher_.GetStatus();
    return Done(*context);
  }

  static grpc::ServerUnaryReactor* Done(Context& context) {
    grpc::ServerUnaryReactor* const reactor = context.DefaultReactor();
    reactor->Finish(grpc::Status::OK);
    return reactor;
  }

  workers::Dispatcher& dispatcher_;
  Calls calls_;
};

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_SAMPLER_SERVICE_H_
