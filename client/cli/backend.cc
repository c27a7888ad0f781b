#include "client/cli/backend.h"

#include <ctime>
#include <optional>
#include <utility>

#include "daemon/library/receipt_file.h"
#include "daemon/library/sampler.h"
#include "daemon/program/grpc_setup.h"
#include "entropy/status_macros.h"
#include "entropy/waiter.h"

namespace readonce::cli {
namespace {

KeepWaiting GoingOn(const client::Client::OnProgress& on_progress) {
  return [on_progress](const v1::Progress& progress) {
    on_progress(progress);
    return true;
  };
}

class LocalStream final : public client::SampleStream {
 public:
  explicit LocalStream(Stream stream) : stream_(std::move(stream)) {}

  const std::vector<v1::Header>& Headers() override {
    if (const v1::Header* const header = stream_.Header()) headers_ = {*header};
    return headers_;
  }
  bool Next(v1::Sample& sample) override { return stream_.Next(sample); }
  // The caller flushes its output whenever this is false. Local samples are
  // made on demand and have no batches, so it is false once every kBatchTime.
  bool HasNext() const override {
    // The precise clock would take a sixth of a tiny sample's time.
    timespec coarse{};
    clock_gettime(CLOCK_MONOTONIC_COARSE, &coarse);
    const auto now = std::chrono::seconds(coarse.tv_sec) +
                     std::chrono::nanoseconds(coarse.tv_nsec);
    if (now < batch_ends_) return true;
    batch_ends_ = now + kBatchTime;
    return false;
  }
  void FlushReceipt() override { stream_.FlushReceipt(); }
  absl::Status status() const override { return stream_.status(); }
  v1::Stats stats() const override { return stream_.stats(); }
  void Cancel() override { stream_.Cancel(); }

 private:
  static constexpr std::chrono::milliseconds kBatchTime{20};

  mutable Stream stream_;
  std::vector<v1::Header> headers_;
  mutable std::chrono::nanoseconds batch_ends_{};
};

class LocalBackend final : public Backend {
 public:
  explicit LocalBackend(Sampler sampler) : sampler_(std::move(sampler)) {}

  StreamOr Subscribe(v1::SubscribeRequest request, const std::string& receipt,
                     client::Client::OnProgress on_progress) const override {
    Stream stream = sampler_.Sample(std::move(request), GoingOn(on_progress));
    if (!receipt.empty()) RO_RETURN_IF_ERROR(stream.Record(receipt));
    return std::make_unique<LocalStream>(std::move(stream));
  }
  absl::StatusOr<v1::EstimateResponse> Estimate(
      v1::SubscribeRequest request) const override {
    return sampler_.Estimate(std::move(request));
  }
  absl::StatusOr<v1::SolveResponse> Solve(
      v1::SubscribeRequest request) const override {
    return sampler_.Solve(std::move(request));
  }
  absl::StatusOr<v1::ListModelsResponse> ListModels() const override {
    return sampler_.ListModels();
  }
  std::vector<Report> GetReports() const override {
    return {{"", sampler_.GetStatus(/*test_sources=*/true)}};
  }

 private:
  const Sampler sampler_;
};

class RemoteBackend final : public Backend {
 public:
  RemoteBackend(client::Client client, std::string source)
      : client_(std::move(client)), source_(std::move(source)) {}

  StreamOr Subscribe(v1::SubscribeRequest request, const std::string& receipt,
                     client::Client::OnProgress on_progress) const override {
    request.set_source(source_);
    if (receipt.empty())
      return client_.Subscribe(request, std::move(on_progress));
    RO_ASSIGN_OR_RETURN(const auto file,
                        library::ReceiptWriter::Create(receipt));
    return client_.Subscribe(
        request, std::move(on_progress),
        std::bind_front(&library::ReceiptWriter::Write, file));
  }
  absl::StatusOr<v1::EstimateResponse> Estimate(
      v1::SubscribeRequest request) const override {
    request.set_source(source_);
    return client_.Estimate(request);
  }
  absl::StatusOr<v1::SolveResponse> Solve(
      v1::SubscribeRequest request) const override {
    request.set_source(source_);
    return client_.Solve(request);
  }
  absl::StatusOr<v1::ListModelsResponse> ListModels() const override {
    return client_.ListModels();
  }
  std::vector<Report> GetReports() const override {
    std::vector<Report> reports;
    for (size_t i = 0; i < client_.servers().size(); ++i)
      reports.push_back({client_.servers()[i].address, client_.GetStatus(i)});
    return reports;
  }

 private:
  const client::Client client_;
  const std::string source_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Backend>> NewLocalBackend(
    const v1::Config& sources) {
  RO_ASSIGN_OR_RETURN(Sampler sampler, Sampler::Open(sources));
  return std::make_unique<LocalBackend>(std::move(sampler));
}

StreamOr ReplayReceipt(const std::string& path,
                       const client::Client::OnProgress& on_progress) {
  RO_ASSIGN_OR_RETURN(const Sampler sampler, Sampler::Open());
  return std::make_unique<LocalStream>(
      sampler.Replay(path, nullptr, GoingOn(on_progress)));
}

std::unique_ptr<Backend> NewRemoteBackend(
    const std::vector<std::string>& addresses,
    const std::optional<client::Tls>& tls, const std::string& source) {
  program::SetUpGrpc();
  return std::make_unique<RemoteBackend>(
      client::Client::Connect(addresses, tls), source);
}

}  // namespace readonce::cli
