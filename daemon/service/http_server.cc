#include "daemon/service/http_server.h"

#include <thread>
#include <utility>  // Boost 1.74's Asio needs it first under C++20.

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/core/tcp_stream.hpp>
#include <boost/beast/http.hpp>

#include "absl/strings/str_cat.h"
#include "daemon/workers/limits.h"

namespace readonce::service {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
using asio::ip::tcp;
using boost::system::error_code;

constexpr uint64_t kMaxConnections = 64;
constexpr std::chrono::seconds kExchangeTime(5);
// The server pauses this long after a failed accept. If descriptors have run
// out, trying again at once would spin.
constexpr std::chrono::milliseconds kAcceptPause(200);

struct Page {
  std::string path;
  std::string content_type;
  std::function<std::string()> content;
};

http::response<http::string_body> Answer(
    const http::request<http::empty_body>& request, const Page& page) {
  http::response<http::string_body> response(http::status::ok,
                                             request.version());
  const bool head = request.method() == http::verb::head;
  if (request.target().substr(0, request.target().find('?')) == page.path &&
      (head || request.method() == http::verb::get)) {
    response.set(http::field::content_type, page.content_type);
    response.body() = page.content();
  } else {
    response.result(http::status::not_found);
    response.body() = "Try GET " + page.path + ".\n";
  }
  response.keep_alive(false);
  response.prepare_payload();
  if (head) response.body().clear();
  return response;
}

// No connection holds a thread, so a silent one holds up neither the others nor
// the daemon's exit.
class BeastServer final : public HttpServer {
 public:
  BeastServer(Endpoint endpoint, Page page)
      : endpoint_(std::move(endpoint)),
        page_(std::move(page)),
        acceptor_(context_,
                  {asio::ip::make_address(endpoint_.host), endpoint_.port}) {
    endpoint_.port = acceptor_.local_endpoint().port();
    Accept();
    thread_ = std::jthread([this] { context_.run(); });
  }
  ~BeastServer() override { context_.stop(); }

  std::string address() const override { return endpoint_.Address(); }

 private:
  struct Exchange {
    explicit Exchange(tcp::socket socket) : stream(std::move(socket)) {}

    boost::beast::tcp_stream stream;
    workers::Quota::Share place;
    boost::beast::flat_buffer buffer;
    http::request<http::empty_body> request;
    http::response<http::string_body> response;
  };

  void Accept() {
    acceptor_.async_accept([this](const error_code& error, tcp::socket socket) {
      if (!error) Serve(std::make_shared<Exchange>(std::move(socket)));
      pause_.expires_after(error ? kAcceptPause : std::chrono::milliseconds(0));
      pause_.async_wait([this](const error_code&) { Accept(); });
    });
  }

  void Serve(const std::shared_ptr<Exchange>& exchange) {
    exchange->place = connections_.Take(1);
    if (exchange->place == nullptr) return;
    exchange->stream.expires_after(kExchangeTime);
    http::async_read(
        exchange->stream, exchange->buffer, exchange->request,
        [this, exchange](const error_code& error, size_t /*size*/) {
          if (error) return;
          exchange->response = Answer(exchange->request, page_);
          http::async_write(exchange->stream, exchange->response,
                            [exchange](const error_code&, size_t /*size*/) {});
        });
  }

  Endpoint endpoint_;
  const Page page_;
  workers::Quota connections_{kMaxConnections};
  asio::io_context context_;
  tcp::acceptor acceptor_;
  asio::steady_timer pause_{context_};
  std::jthread thread_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<HttpServer>> HttpServer::Start(
    const Endpoint& endpoint, const std::string& path,
    const std::string& content_type,
    const std::function<std::string()>& content) {
  try {
    return std::make_unique<BeastServer>(endpoint,
                                         Page{path, content_type, content});
  } catch (const boost::system::system_error& error) {
    return absl::AlreadyExistsError(absl::StrCat("cannot serve ", path, " on ",
                                                 endpoint.Address(), ": ",
                                                 error.code().message()));
  }
}

}  // namespace readonce::service
