// The gRPC face of the library. It is a header because each file that
// includes gRPC is slow to compile; only server.cc includes it.
#ifndef READONCE_DAEMON_SERVICE_SAMPLER_SERVICE_H_
#define READONCE_DAEMON_SERVICE_SAMPLER_SERVICE_H_

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <unordered_set>
#include <utility>

#include "daemon/catalog/failure.h"
#include "daemon/library/host.h"
#include "entropy/formats/utf8.h"
#include "readonce/v1/sampler.grpc.pb.h"

namespace readonce::service {

using Context = grpc::CallbackServerContext;

// The message is in plain words, for any client. The trailer is for those that
// word it themselves.
inline grpc::Status ToGrpc(const absl::Status& status, Context& context) {
  if (status.ok()) return grpc::Status::OK;
  // Clients refuse more than 8 kB of trailers, and both copies grow in transit.
  constexpr size_t kMostBytes = 1400;
  v1::Failure failure = FailureOf(status);
  std::string& text = *failure.mutable_text();
  text.resize(std::min(text.size(), kMostBytes));
  // A path need not be UTF-8, and a message's strings must be.
  text = entropy::AsValidUtf8(text);
  context.AddTrailingMetadata(kFailureTrailer, failure.SerializeAsString());
  return {static_cast<grpc::StatusCode>(status.code()), InPlainWords(text)};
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
  SubscribeCall(std::shared_ptr<workers::Subscription> subscription,
                Context& context, Calls& calls)
      : subscription_(std::move(subscription)),
        context_(context),
        calls_(calls) {}

  void Start() {
    calls_.Add(shared_from_this());
    on_ready_ = [weak = weak_from_this()] {
      if (const auto self = weak.lock()) self->WriteNext();
    };
    WriteNext();
  }

  void Abort(const absl::Status& status) override {
    subscription_->Abort(status);
  }

 private:
  // Runs once for each finished write and for each call of `on_ready_`, and so
  // never twice at once.
  void WriteNext() {
    switch (subscription_->Next(response_, on_ready_)) {
      case workers::Subscription::Poll::kMessage:
        return StartWrite(&response_);
      case workers::Subscription::Poll::kEnded:
        return Finish(ToGrpc(subscription_->status(), context_));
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

  const std::shared_ptr<workers::Subscription> subscription_;
  Context& context_;
  Calls& calls_;
  std::function<void()> on_ready_;
  v1::SubscribeResponse response_;
};

class EstimateCall final : public grpc::ServerUnaryReactor,
                           public Calls::Call,
                           public std::enable_shared_from_this<EstimateCall> {
 public:
  EstimateCall(v1::EstimateResponse& response, Context& context, Calls& calls)
      : response_(response), context_(context), calls_(calls) {}

  void Start(library::Host& host, const v1::SubscribeRequest& request) {
    calls_.Add(shared_from_this());
    const std::lock_guard lock(mutex_);
    cancel_ = host.Estimate(
        request, std::bind_front(&EstimateCall::Answer, shared_from_this()));
    if (aborted_) cancel_();
  }

  void Abort(const absl::Status& status) override {
    const std::lock_guard lock(mutex_);
    aborted_ = status;
    if (cancel_) cancel_();
  }

 private:
  void Answer(absl::StatusOr<v1::EstimateResponse> estimate) {
    std::unique_lock lock(mutex_);
    const absl::Status status = aborted_.value_or(estimate.status());
    lock.unlock();
    if (status.ok()) response_ = *std::move(estimate);
    Finish(ToGrpc(status, context_));
  }

  void OnCancel() override {
    Abort(absl::CancelledError("the caller has gone"));
  }
  void OnDone() override { calls_.Remove(shared_from_this()); }

  v1::EstimateResponse& response_;
  Context& context_;
  Calls& calls_;
  std::mutex mutex_;
  std::function<void()> cancel_;
  std::optional<absl::Status> aborted_;
};

class SamplerService final : public v1::Sampler::CallbackService {
 public:
  explicit SamplerService(library::Host& host) : host_(host) {}

  Calls& calls() { return calls_; }

 private:
  grpc::ServerWriteReactor<v1::SubscribeResponse>* Subscribe(
      Context* context, const v1::SubscribeRequest* request) override {
    const auto call = std::make_shared<SubscribeCall>(host_.Subscribe(*request),
                                                      *context, calls_);
    call->Start();
    return call.get();
  }

  grpc::ServerUnaryReactor* Estimate(Context* context,
                                     const v1::SubscribeRequest* request,
                                     v1::EstimateResponse* response) override {
    const auto call =
        std::make_shared<EstimateCall>(*response, *context, calls_);
    call->Start(host_, *request);
    return call.get();
  }

  grpc::ServerUnaryReactor* ListModels(
      Context* context, const v1::ListModelsRequest* /*request*/,
      v1::ListModelsResponse* response) override {
    *response = host_.ListModels();
    return Done(*context);
  }

  grpc::ServerUnaryReactor* GetStatus(
      Context* context, const v1::GetStatusRequest* /*request*/,
      v1::GetStatusResponse* response) override {
    *response = host_.GetStatus();
    return Done(*context);
  }

  static grpc::ServerUnaryReactor* Done(Context& context) {
    grpc::ServerUnaryReactor* const reactor = context.DefaultReactor();
    reactor->Finish(grpc::Status::OK);
    return reactor;
  }

  library::Host& host_;
  Calls calls_;
};

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_SAMPLER_SERVICE_H_
