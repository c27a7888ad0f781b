#include "daemon/library/sampler.h"

#include <utility>

#include "daemon/library/blocking_stream.h"
#include "daemon/library/caller_waiter.h"
#include "daemon/library/fork_safe_host.h"
#include "daemon/library/own_chain.h"
#include "entropy/captures/ledger.h"
#include "entropy/status_macros.h"

namespace readonce {
namespace {

std::function<bool()> InPhase(v1::Progress::Phase phase,
                              KeepWaiting keep_waiting) {
  return [phase, keep_waiting = std::move(keep_waiting)] {
    v1::Progress progress;
    progress.set_phase(phase);
    return !keep_waiting || keep_waiting(progress);
  };
}

template <typename Response>
absl::StatusOr<Response> Ask(library::ForkSafeHost& hosts,
                             library::Host::Question<Response> question,
                             v1::SubscribeRequest request,
                             KeepWaiting keep_waiting) {
  RO_ASSIGN_OR_RETURN(const auto host, hosts.Get());
  RO_ASSIGN_OR_RETURN(const auto place, host->dispatcher().Admit());
  library::CallerWaiter waiter(
      InPhase(v1::Progress::PHASE_PILOT, std::move(keep_waiting)));
  return workers::CatchingOutOfMemory([&] {
    return (host->dispatcher().*question)(std::move(request), waiter);
  });
}

}  // namespace

// What the copies of a Prepared share. A forked process must not touch its
// parent's model, whose locks another thread may have held.
class library::KeptModel {
 public:
  using Shared = std::shared_ptr<const workers::PreparedModel>;

  KeptModel(std::shared_ptr<ForkSafeHost> host, v1::SubscribeRequest request)
      : host(std::move(host)), defaults(request), request_(std::move(request)) {
    defaults.clear_subject();
    defaults.clear_length();
  }

  absl::StatusOr<Shared> Get(KeepWaiting keep_waiting) {
    Shared inherited;
    {
      const auto lock = HoldOffForks();
      if (!owner_.InSameProcess()) {
        inherited = std::exchange(model_, nullptr);
        owner_ = ForkMark();
      }
      if (model_ != nullptr) return model_;
    }
    // Abandon() takes the same lock.
    if (inherited != nullptr)
      Abandon(std::const_pointer_cast<workers::PreparedModel>(inherited));
    RO_ASSIGN_OR_RETURN(workers::PreparedModel made,
                        Ask(*host, &workers::Dispatcher::Keep, request_,
                            std::move(keep_waiting)));
    const auto lock = HoldOffForks();
    return model_ =
               std::make_shared<const workers::PreparedModel>(std::move(made));
  }

  const std::shared_ptr<ForkSafeHost> host;
  v1::SubscribeRequest defaults;

 private:
  const v1::SubscribeRequest request_;
  // Guarded by HoldOffForks().
  Shared model_;
  ForkMark owner_;
};

Stream::Stream(std::unique_ptr<library::BlockingStream> stream)
    : stream_(std::move(stream)) {}
Stream::Stream(Stream&&) noexcept = default;

Stream& Stream::operator=(Stream&& other) noexcept {
  Stream old(std::move(other));
  stream_.swap(old.stream_);
  return *this;
}

Stream::~Stream() {
  if (stream_ != nullptr && !stream_->InSameProcess())
    library::Abandon(std::move(stream_));
}

absl::Status Stream::Record(const std::string& path) {
  return stream_->Record(path);
}
void Stream::FlushReceipt() { stream_->FlushReceipt(); }
const v1::Header* Stream::Header() { return stream_->Header(); }
bool Stream::Next(v1::Sample& sample) { return stream_->Next(sample); }
absl::Status Stream::status() const { return stream_->status(); }
v1::Stats Stream::stats() const { return stream_->stats(); }
void Stream::Cancel() { stream_->Cancel(); }

Sampler::Sampler(std::shared_ptr<library::ForkSafeHost> host)
    : host_(std::move(host)) {}

absl::StatusOr<Sampler> Sampler::Open(v1::Config config) {
  if (config.source().empty()) config.add_source()->set_source("auto");
  if (config.source_size() == 1 && config.source(0).source() == "auto") {
    v1::SourceConfig fallback = config.source(0);
    fallback.set_source("kernel");
    *config.add_source() = std::move(fallback);
  }
  // Fix the ledger's folder here, so that a forked process finds the same
  // ledger even if its working directory or environment has changed. If there
  // is no such folder, the error comes when a capture is used.
  if (const auto folder = entropy::StateDirectory(config.state_dir());
      folder.ok())
    config.set_state_dir(folder->string());
  config.set_receipts(true);
  *config.mutable_limits() = workers::WithMachineDefaults(config.limits());
  auto host = std::make_shared<library::ForkSafeHost>(std::move(config));
  RO_RETURN_IF_ERROR(host->Get().status());
  return Sampler(std::move(host));
}

Stream Sampler::Sample(v1::SubscribeRequest request,
                       KeepWaiting keep_waiting) const {
  return Stream(std::make_unique<library::BlockingStream>(
      host_->Get(), std::move(request), std::move(keep_waiting)));
}

Stream Sampler::Couple(const readonce_chain& chain,
                       v1::SubscribeRequest request,
                       KeepWaiting keep_waiting) const {
  absl::StatusOr<catalog::Recipe> recipe = library::RecipeOfChain(chain);
  if (request.lanes() > 1)
    recipe = Invalid(
        "lanes", "a chain of your own runs on your thread; leave out `lanes`");
  request.set_lanes(1);
  std::shared_ptr<workers::PreparedModel> model;
  if (recipe.ok())
    model = std::make_shared<workers::PreparedModel>(workers::PreparedModel{
        std::make_shared<workers::CheckedModel>(*recipe),
        request.forever() ? workers::kForever
                          : std::max<uint64_t>(request.count(), 1)});
  return Stream(std::make_unique<library::BlockingStream>(
      recipe.ok() ? host_->Get() : recipe.status(), std::move(request),
      std::move(keep_waiting), std::move(model)));
}

Stream Sampler::Replay(const std::string& path,
                       const v1::SubscribeRequest* expected,
                       KeepWaiting keep_waiting) const {
  Stream stream = Sample({}, std::move(keep_waiting));
  stream.stream_->ReplayInstead(
      {path, expected != nullptr ? std::optional(*expected) : std::nullopt});
  return stream;
}

absl::StatusOr<v1::EstimateResponse> Sampler::Estimate(
    v1::SubscribeRequest request, KeepWaiting keep_waiting) const {
  return Ask(*host_, &workers::Dispatcher::Estimate, std::move(request),
             std::move(keep_waiting));
}

absl::StatusOr<v1::SolveResponse> Sampler::Solve(
    v1::SubscribeRequest request, KeepWaiting keep_waiting) const {
  return Ask(*host_, &workers::Dispatcher::Solve, std::move(request),
             std::move(keep_waiting));
}

absl::StatusOr<Prepared> Sampler::Prepare(v1::SubscribeRequest request,
                                          KeepWaiting keep_waiting) const {
  auto model = std::make_shared<library::KeptModel>(host_, std::move(request));
  RO_RETURN_IF_ERROR(model->Get(std::move(keep_waiting)).status());
  return Prepared(std::move(model));
}

Prepared::Prepared(std::shared_ptr<library::KeptModel> model)
    : model_(std::move(model)) {}

Stream Prepared::Sample(const v1::SubscribeRequest& request,
                        KeepWaiting keep_waiting) const {
  const auto prepared = model_->Get(keep_waiting);
  v1::SubscribeRequest whole = model_->defaults;
  whole.MergeFrom(request);
  return Stream(std::make_unique<library::BlockingStream>(
      prepared.ok() ? model_->host->Get() : prepared.status(), std::move(whole),
      std::move(keep_waiting), prepared.value_or(nullptr)));
}

absl::StatusOr<v1::ListModelsResponse> Sampler::ListModels() const {
  RO_ASSIGN_OR_RETURN(const auto host, host_->Get());
  return host->ListModels();
}

absl::StatusOr<v1::GetStatusResponse> Sampler::GetStatus(
    bool test_sources, KeepWaiting keep_waiting) const {
  RO_ASSIGN_OR_RETURN(const auto host, host_->Get());
  entropy::SourceSet& sources = host->dispatcher().sources();
  library::CallerWaiter waiter(
      InPhase(v1::Progress::PHASE_STARTING_SOURCE, std::move(keep_waiting)));
  for (size_t i = 0; test_sources && i < sources.size(); ++i) {
    sources.at(i).Start(waiter).IgnoreError();
    if (waiter.cancelled()) return absl::CancelledError("cancelled");
  }
  return host->GetStatus();
}

}  // namespace readonce
