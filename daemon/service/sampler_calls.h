// The two calls of the Sampler service that take time: Subscribe and Estimate.
#ifndef READONCE_DAEMON_SERVICE_SAMPLER_CALLS_H_
#define READONCE_DAEMON_SERVICE_SAMPLER_CALLS_H_

#include <functional>
#include <memory>
#include <string>
#include <utility>

#include "daemon/library/host.h"
#include "daemon/service/call.h"

namespace readonce::service {

// Keeps one write in flight. While gRPC's flow control holds it back, nothing
// is taken from the subscription, and its lanes pause.
class SubscribeCall final : public Call {
 public:
  SubscribeCall(Setting setting, library::Host& host)
      : Call(setting), host_(host) {}

 private:
  void OnRequest(const std::string& bytes,
                 workers::Quota::Share held) override {
    v1::SubscribeRequest request;
    if (!Parse(bytes, request)) return;
    using Form = workers::Subscription::Form;
    subscription_ = host_.Subscribe(
        std::move(request), std::move(held),
        HasMetadata(kPackedMetadata) ? Form::kPacked : Form::kBatches);
    on_ready_ = [this, weak = weak_from_this()] {
      if (const auto self = weak.lock()) OnWritten();
    };
    OnAbort(
        [this](const absl::Status& status) { subscription_->Abort(status); });
    OnWritten();
  }

  // Runs once for each finished write and for each call of `on_ready_`, and so
  // never twice at once.
  void OnWritten() override {
    v1::SubscribeResponse response;
    switch (subscription_->Next(response, on_ready_)) {
      case workers::Subscription::Poll::kMessage:
        return Write(response);
      case workers::Subscription::Poll::kEnded:
        return End(subscription_->status());
      case workers::Subscription::Poll::kNothingYet:
        return;
    }
  }

  library::Host& host_;
  std::shared_ptr<workers::Subscription> subscription_;
  std::function<void()> on_ready_;
};

template <typename Response>
class QuestionCall final : public Call {
 public:
  QuestionCall(Setting setting, library::Host& host,
               library::Host::Question<Response> question)
      : Call(setting), host_(host), question_(question) {}

 private:
  void OnRequest(const std::string& bytes,
                 workers::Quota::Share held) override {
    v1::SubscribeRequest request;
    if (!Parse(bytes, request)) return;
    const auto done = [this, self = shared_from_this()](
                          const absl::StatusOr<Response>& answer) {
      const absl::Status status = aborted().value_or(answer.status());
      status.ok() ? Answer(*answer) : End(status);
    };
    OnAbort([cancel = host_.Ask<Response>(question_, std::move(request), done,
                                          std::move(held))](
                const absl::Status&) { cancel(); });
  }

  library::Host& host_;
  const library::Host::Question<Response> question_;
};

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_SAMPLER_CALLS_H_
