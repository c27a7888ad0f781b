#include "daemon/service/metrics.h"

#include <prometheus/metric_family.h>
#include <prometheus/text_serializer.h>

#include <thread>
#include <utility>  // Boost 1.74's Asio needs it first under C++20.
#include <vector>

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/read_until.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "daemon/workers/limits.h"
#include "daemon/workers/source_status.h"

namespace readonce::service {
namespace {

namespace asio = boost::asio;
using asio::ip::tcp;
using boost::system::error_code;
using prometheus::MetricType;

constexpr size_t kMaxRequestBytes = 8192;
constexpr uint64_t kMaxConnections = 64;
constexpr std::chrono::seconds kPatience(5);

class Families {
 public:
  // A name that ends in _total is a counter's.
  Families& Begin(const std::string& name, const std::string& help) {
    const bool counter = absl::EndsWith(name, "_total");
    all_.push_back({"readonce_" + name,
                    help,
                    counter ? MetricType::Counter : MetricType::Gauge,
                    {}});
    return *this;
  }

  template <typename Number>
  void Add(Number value, const v1::SourceInfo* source = nullptr) {
    prometheus::ClientMetric& metric = all_.back().metric.emplace_back();
    metric.counter.value = metric.gauge.value = static_cast<double>(value);
    if (source == nullptr) return;
    metric.label = {
        {"source", source->name()},
        {"class",
         entropy::NameOf(workers::FromMessage(source->source_class()))}};
  }

  std::string Text() const {
    return prometheus::TextSerializer().Serialize(all_);
  }

 private:
  std::vector<prometheus::MetricFamily> all_;
};

std::string Metrics(const v1::GetStatusResponse& status) {
  const v1::Stats& totals = status.totals();
  Families families;
  families.Begin("samples_total", "Samples sent.").Add(totals.samples());
  families.Begin("entropy_bits_total", "Bits drawn by lanes.")
      .Add(totals.entropy_bits());
  families.Begin("steps_total", "Sweeps, the pilot's excluded.")
      .Add(totals.steps());
  families.Begin("blocks_total", "Blocks run.").Add(totals.blocks());
  families.Begin("coalescent_blocks_total", "Blocks that coalesced.")
      .Add(totals.coalescent_blocks());
  families
      .Begin("coalescent_share", "Share of all blocks so far that coalesced.")
      .Add(static_cast<double>(totals.coalescent_blocks()) /
           static_cast<double>(std::max<uint64_t>(totals.blocks(), 1)));
  families.Begin("subscribers", "Requests in progress.")
      .Add(status.subscribers());
  families.Begin("cached_models", "Calibrated models kept.")
      .Add(status.cached_models());
  families.Begin("reserved_bytes", "Memory set aside for models and lanes.")
      .Add(status.reserved_bytes());
  families.Begin("source_healthy",
                 "1 if the source has started and not failed.");
  for (const v1::SourceStatus& source : status.sources()) {
    families.Add(source.state() == v1::SourceStatus::STATE_HEALTHY,
                 &source.source());
  }
  families.Begin("source_quarantined", "1 while the source is quarantined.");
  for (const v1::SourceStatus& source : status.sources()) {
    families.Add(source.state() == v1::SourceStatus::STATE_QUARANTINED,
                 &source.source());
  }
  families.Begin("source_bytes_total", "Tested bytes handed to lanes.");
  for (const v1::SourceStatus& source : status.sources()) {
    families.Add(source.delivered_bytes(), &source.source());
  }
  families.Begin("capture_remaining_bytes", "Unspent bytes of a capture.");
  for (const v1::SourceStatus& source : status.sources()) {
    if (source.has_remaining_bytes())
      families.Add(source.remaining_bytes(), &source.source());
  }
  return families.Text();
}

std::string Response(const char* status, const std::string& body) {
  return absl::StrCat(
      "HTTP/1.1 ", status,
      "\r\nContent-Type: text/plain; version=0.0.4; charset=utf-8\r\n"
      "Connection: close\r\nContent-Length: ",
      body.size(), "\r\n\r\n", body);
}

class HttpServer final : public MetricsServer {
 public:
  HttpServer(Endpoint endpoint, GetStatus get_status)
      : endpoint_(std::move(endpoint)), get_status_(std::move(get_status)) {}
  ~HttpServer() override { context_.stop(); }

  error_code Listen() {
    error_code error;
    const tcp::endpoint where(asio::ip::make_address(endpoint_.host, error),
                              endpoint_.port);
    if (!error) acceptor_.open(where.protocol(), error);
    if (!error) acceptor_.set_option(tcp::acceptor::reuse_address(true), error);
    if (!error) acceptor_.bind(where, error);
    if (!error) acceptor_.listen(tcp::acceptor::max_listen_connections, error);
    if (!error) endpoint_.port = acceptor_.local_endpoint(error).port();
    if (error) return error;
    Accept();
    thread_ = std::jthread([this] { context_.run(); });
    return error;
  }

  std::string address() const override { return endpoint_.Address(); }

 private:
  struct Exchange {
    tcp::socket socket;
    asio::steady_timer deadline;
    workers::Quota::Share place;
    std::string text;
  };

  void Accept() {
    acceptor_.async_accept([this](const error_code& error, tcp::socket socket) {
      if (!error) Serve(std::move(socket));
      // Out of descriptors, accepting again at once would spin.
      pause_.expires_after(std::chrono::milliseconds(error ? 200 : 0));
      pause_.async_wait([this](const error_code&) { Accept(); });
    });
  }

  void Serve(tcp::socket socket) {
    const auto exchange = std::make_shared<Exchange>(
        Exchange{std::move(socket), asio::steady_timer(context_, kPatience),
                 connections_.Take(1), ""});
    if (exchange->place == nullptr) return;
    exchange->deadline.async_wait(
        [weak = std::weak_ptr(exchange)](const error_code&) {
          error_code ignored;
          if (const auto late = weak.lock()) late->socket.close(ignored);
        });
    asio::async_read_until(
        exchange->socket,
        asio::dynamic_buffer(exchange->text, kMaxRequestBytes), "\r\n\r\n",
        [this, exchange](const error_code& error, size_t /*size*/) {
          if (error) return;
          const bool wanted =
              absl::StartsWith(exchange->text, "GET /metrics ") ||
              absl::StartsWith(exchange->text, "GET /metrics?");
          exchange->text =
              wanted ? Response("200 OK", Metrics(get_status_()))
                     : Response("404 Not Found", "Try GET /metrics.\n");
          asio::async_write(exchange->socket, asio::buffer(exchange->text),
                            [exchange](const error_code&, size_t /*size*/) {});
        });
  }

  Endpoint endpoint_;
  const GetStatus get_status_;
  workers::Quota connections_{kMaxConnections};
  asio::io_context context_;
  tcp::acceptor acceptor_{context_};
  asio::steady_timer pause_{context_};
  std::jthread thread_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<MetricsServer>> MetricsServer::Start(
    const Endpoint& endpoint, GetStatus get_status) {
  auto server = std::make_unique<HttpServer>(endpoint, std::move(get_status));
  if (const error_code error = server->Listen()) {
    return absl::AlreadyExistsError(absl::StrCat(
        "cannot serve metrics on ", endpoint.Address(), ": ", error.message()));
  }
  return server;
}

}  // namespace readonce::service
