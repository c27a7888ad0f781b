#include "client/client.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <algorithm>
#include <atomic>
#include <utility>

#include "absl/strings/str_cat.h"
#include "client/spreader.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/packing.h"
#include "readonce/v1/sampler.grpc.pb.h"

namespace readonce::client {
namespace {

constexpr std::chrono::seconds kQuickCallDeadline(10);

// Converts a gRPC status, with the server's own reason and field if it sent
// them.
absl::Status FailureIn(const grpc::Status& status,
                       const grpc::ClientContext& context) {
  const auto& trailers = context.GetServerTrailingMetadata();
  const auto found = trailers.find(kFailureTrailer);
  const auto code = static_cast<absl::StatusCode>(status.error_code());
  v1::Failure failure;
  if (found != trailers.end() &&
      failure.ParseFromArray(found->second.data(),
                             static_cast<int>(found->second.size())) &&
      CodeOf(failure.reason()) == code)
    return Fail(failure.reason(), failure.field(), failure.text());
  return {code == absl::StatusCode::kDeadlineExceeded
              ? absl::StatusCode::kUnavailable
              : code,
          status.error_message()};
}

absl::Status FromGrpc(const grpc::Status& status,
                      const grpc::ClientContext& context,
                      const std::string& address, bool name_server,
                      bool begun) {
  if (status.ok()) return absl::OkStatus();
  absl::Status failure = FailureIn(status, context);
  const bool unavailable = absl::IsUnavailable(failure);
  if (unavailable && !begun) {
    return WithContext(
        "server " + address + " is unavailable (", failure,
        "); check that readonced runs there, and whether it needs TLS");
  }
  if (!name_server && !unavailable) return failure;
  return WithContext("server " + address + ": ", failure);
}

std::unique_ptr<v1::Sampler::Stub> StubFor(const Client::Server& server) {
  const auto channel = server.next_channel ? server.next_channel() : nullptr;
  return v1::Sampler::NewStub(channel != nullptr ? channel : server.channel);
}

// One server's share of a subscription.
class Feed {
 public:
  Feed(const Client::Server& server, const v1::SubscribeRequest& request,
       bool name_server, Client::OnReceipt on_receipt)
      : address_(server.address),
        on_receipt_(std::move(on_receipt)),
        name_server_(name_server),
        stub_(StubFor(server)) {
    context_.AddMetadata(kPackedMetadata, "1");
    reader_ = stub_->Subscribe(&context_, request);
  }
  ~Feed() {
    Cancel();
    while (!ended_) Read(nullptr);
  }

  // Takes in one message, or the end.
  void Read(const Client::OnProgress& on_progress) {
    next_ = 0;
    next_packed_ = {};
    if (!reader_->Read(&response_)) {
      response_.Clear();
      ended_ = true;
      status_.Update(FromGrpc(reader_->Finish(), context_, address_,
                              name_server_, header_.has_value()));
      return;
    }
    if (on_receipt_ && status_.ok()) {
      if (const absl::Status written = on_receipt_(response_.receipt());
          !written.ok())
        Fail(written);
    }
    if (response_.has_packed()) {
      packing_ = {header_ ? header_->layout() : v1::Layout::default_instance(),
                  response_.packed().number_bytes() == 1};
      if (!packing_.IsSound(response_.packed()))
        Fail(absl::DataLossError(
            "the server's samples do not fit their layout"));
    }
    if (!status_.ok()) response_.Clear();
    if (response_.has_header()) header_ = response_.header();
    if (response_.has_summary()) stats_ = response_.summary().stats();
    if (response_.has_progress()) {
      stats_ = response_.progress().stats();
      if (on_progress) on_progress(response_.progress());
    }
  }

  bool Next(v1::Sample& sample, const Client::OnProgress& on_progress) {
    for (bool first = true; first || sample.continues(); first = false) {
      while (!HasPart()) {
        if (first && HasPacked()) {
          packing_.Read(response_.packed(), next_packed_, sample);
          return true;
        }
        if (ended_) return false;
        Read(on_progress);
      }
      v1::Sample& part = *response_.mutable_batch()->mutable_samples(next_++);
      if (first) {
        sample.Swap(&part);
      } else {
        sample.MergeFrom(part);
        sample.set_continues(part.continues());
      }
    }
    return true;
  }

  bool HasNext() const {
    return HasPacked() ||
           (HasPart() && !response_.batch().samples(next_).continues());
  }
  void Cancel() { context_.TryCancel(); }

  bool has_receipt() const { return on_receipt_ != nullptr; }
  bool ended() const { return ended_; }
  const absl::Status& status() const { return status_; }
  const std::optional<v1::Header>& header() const { return header_; }
  const v1::Stats& stats() const { return stats_; }

 private:
  bool HasPart() const { return next_ < response_.batch().samples_size(); }
  bool HasPacked() const {
    return next_packed_.sample < response_.packed().count();
  }
  void Fail(const absl::Status& status) {
    status_.Update(status);
    Cancel();
  }

  const std::string address_;
  const Client::OnReceipt on_receipt_;
  const bool name_server_;
  const std::unique_ptr<v1::Sampler::Stub> stub_;
  grpc::ClientContext context_;
  std::unique_ptr<grpc::ClientReader<v1::SubscribeResponse>> reader_;
  v1::SubscribeResponse response_;
  int next_ = 0;
  Packing packing_;
  Packing::Cursor next_packed_;
  std::optional<v1::Header> header_;
  v1::Stats stats_;
  bool ended_ = false;
  absl::Status status_;
};

// Returns an error if two servers' samples would not make one stream of
// independent draws from one model.
absl::Status CheckPair(const v1::Header& a, const v1::Header& b) {
  if (a.model().SerializeAsString() != b.model().SerializeAsString()) {
    return absl::InvalidArgumentError(
        "the servers have different models of that name");
  }
  const v1::SourceClass kind = a.source().source_class();
  const bool same_seed = kind == v1::SOURCE_CLASS_PSEUDORANDOM &&
                         a.source().name() == b.source().name() &&
                         a.stream() == b.stream();
  const bool not_fresh =
      kind == v1::SOURCE_CLASS_REPLAY || kind == v1::SOURCE_CLASS_PUBLIC;
  if (same_seed || (not_fresh && b.source().source_class() == kind)) {
    return absl::FailedPreconditionError(absl::StrCat(
        "two servers may read the same bits from ", a.source().name(),
        ", and would repeat each other's samples; give each a source of its "
        "own"));
  }
  return absl::OkStatus();
}

class MergedStream final : public SampleStream {
 public:
  MergedStream(const std::vector<Client::Server>& servers,
               v1::SubscribeRequest request, Client::OnProgress on_progress,
               const Client::OnReceipt& on_receipt)
      : forever_(request.forever()),
        count_(request.has_count() ? request.count() : 1),
        on_progress_(std::move(on_progress)) {
    if (request.has_recording() && (servers.size() > 1 || !on_receipt)) {
      End(Invalid("receipt",
                  "a receipt comes from one server, and needs a file"));
      return;
    }
    // A count of 0 goes to one server, which refuses it.
    const uint64_t used = forever_
                              ? servers.size()
                              : std::clamp<uint64_t>(count_, 1, servers.size());
    for (uint64_t i = 0; i < used; ++i) {
      if (!forever_ && count_ > 0)
        request.set_count((count_ - i - 1) / used + 1);
      feeds_.push_back(std::make_unique<Feed>(servers[i], request,
                                              servers.size() > 1, on_receipt));
    }
  }

  const std::vector<v1::Header>& Headers() override {
    while (!ended_ && headers_.size() < feeds_.size()) {
      Feed& feed = *feeds_[headers_.size()];
      while (!feed.header() && !feed.ended()) feed.Read(on_progress_);
      absl::Status status = feed.header() ? absl::OkStatus() : Early(feed);
      for (const v1::Header& other : headers_) {
        if (status.ok()) status = CheckPair(other, *feed.header());
      }
      if (status.ok()) {
        headers_.push_back(*feed.header());
      } else {
        headers_.clear();
        End(status);
      }
    }
    return headers_;
  }

  bool Next(v1::Sample& sample) override {
    if (headers_.empty()) Headers();
    if (ended_) return false;
    if (cancelled_) return End(absl::CancelledError("cancelled"));
    if (!forever_ && taken_ == count_) {
      // Every sample is here, so only the summaries are left.
      for (const auto& feed : feeds_) {
        while (!feed->ended()) feed->Read(nullptr);
      }
      // A receipt's end comes with them.
      return End(feeds_[0]->has_receipt() ? feeds_[0]->status()
                                          : absl::OkStatus());
    }
    Feed& feed = *feeds_[turn_];
    if (!feed.Next(sample, on_progress_)) return End(Early(feed));
    if (sample.index() != round_) {
      return End(absl::DataLossError(
          "a sample is missing or came twice; is a proxy retrying?"));
    }
    sample.set_index(taken_++);
    if (++turn_ == feeds_.size()) {
      turn_ = 0;
      ++round_;
    }
    return true;
  }

  bool HasNext() const override { return !ended_ && feeds_[turn_]->HasNext(); }
  absl::Status status() const override { return status_; }

  v1::Stats stats() const override {
    v1::Stats all;
    all.set_samples(taken_);
    for (const auto& feed : feeds_) {
      const v1::Stats& one = feed->stats();
      all.set_seconds(std::max(all.seconds(), one.seconds()));
      all.set_entropy_bits(all.entropy_bits() + one.entropy_bits());
      all.set_steps(all.steps() + one.steps());
      all.set_blocks(all.blocks() + one.blocks());
      all.set_coalescent_blocks(all.coalescent_blocks() +
                                one.coalescent_blocks());
    }
    return all;
  }

  void Cancel() override {
    cancelled_ = true;
    for (const auto& feed : feeds_) feed->Cancel();
  }

 private:
  static absl::Status Early(const Feed& feed) {
    return feed.status().ok()
               ? absl::DataLossError("the server ended the stream early")
               : feed.status();
  }

  // Returns false, as Next() then does.
  bool End(absl::Status status) {
    ended_ = true;
    status_ = std::move(status);
    for (const auto& feed : feeds_) feed->Cancel();
    return false;
  }

  const bool forever_;
  const uint64_t count_;
  const Client::OnProgress on_progress_;
  std::vector<std::unique_ptr<Feed>> feeds_;
  std::vector<v1::Header> headers_;
  uint64_t taken_ = 0;
  size_t turn_ = 0;
  uint64_t round_ = 0;
  std::atomic<bool> cancelled_ = false;
  bool ended_ = false;
  absl::Status status_;
};

template <typename Request, typename Response>
absl::StatusOr<Response> Call(
    const Client::Server& server,
    grpc::Status (v1::Sampler::Stub::*method)(grpc::ClientContext*,
                                              const Request&, Response*),
    const Request& request, bool quick) {
  grpc::ClientContext context;
  if (quick)
    context.set_deadline(std::chrono::system_clock::now() + kQuickCallDeadline);
  Response response;
  const grpc::Status status =
      (*StubFor(server).*method)(&context, request, &response);
  if (!status.ok())
    return FromGrpc(status, context, server.address, /*name_server=*/false,
                    /*begun=*/false);
  return response;
}

}  // namespace

Client Client::Connect(const std::vector<std::string>& addresses,
                       const std::optional<Tls>& tls) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
  arguments.SetInt(GRPC_ARG_SERVICE_CONFIG_DISABLE_RESOLUTION, 1);
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  arguments.SetMaxReceiveMessageSize(
      -1);  // A header may hold a large named model.
  // Notices a server whose machine has vanished.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 60'000);
  const auto credentials =
      tls ? grpc::SslCredentials({tls->authority, tls->key, tls->certificate})
          : grpc::InsecureChannelCredentials();
  const auto connect = [arguments, credentials](const std::string& list,
                                                const std::string& authority) {
    grpc::ChannelArguments named = arguments;
    named.SetString(GRPC_ARG_DEFAULT_AUTHORITY, authority);
    return grpc::CreateCustomChannel(list, credentials, named);
  };
  // This spreads the calls for names that only gRPC can look up. A Spreader
  // does it for the rest.
  arguments.SetLoadBalancingPolicyName("round_robin");
  std::vector<Server> servers;
  servers.reserve(addresses.size());
  for (const std::string& address : addresses) {
    servers.push_back(
        {address, grpc::CreateCustomChannel(address, credentials, arguments),
         std::bind_front(&Spreader::Next,
                         std::make_shared<Spreader>(address, connect))});
  }
  return Client(std::move(servers));
}

std::unique_ptr<SampleStream> Client::Subscribe(
    const v1::SubscribeRequest& request, OnProgress on_progress) const {
  return Subscribe(request, std::move(on_progress), nullptr);
}

std::unique_ptr<SampleStream> Client::Subscribe(
    const v1::SubscribeRequest& request, OnProgress on_progress,
    const OnReceipt& on_receipt) const {
  return std::make_unique<MergedStream>(servers_, request,
                                        std::move(on_progress), on_receipt);
}

absl::StatusOr<v1::EstimateResponse> Client::Estimate(
    const v1::SubscribeRequest& request, size_t server) const {
  return Call(servers_[server], &v1::Sampler::Stub::Estimate, request,
              /*quick=*/false);
}

absl::StatusOr<v1::SolveResponse> Client::Solve(
    const v1::SubscribeRequest& request, size_t server) const {
  return Call(servers_[server], &v1::Sampler::Stub::Solve, request,
              /*quick=*/false);
}

absl::StatusOr<v1::ListModelsResponse> Client::ListModels(size_t server) const {
  return Call(servers_[server], &v1::Sampler::Stub::ListModels, {},
              /*quick=*/true);
}

absl::StatusOr<v1::GetStatusResponse> Client::GetStatus(size_t server) const {
  return Call(servers_[server], &v1::Sampler::Stub::GetStatus, {},
              /*quick=*/true);
}

}  // namespace readonce::client
