// The base class of every RPC that the daemon serves, and the set of those in
// progress. This file and the *_calls.h files have no .cc, because each source
// file that includes gRPC is slow to compile. Only server.cc includes them.
#ifndef READONCE_DAEMON_SERVICE_CALL_H_
#define READONCE_DAEMON_SERVICE_CALL_H_

#include <grpcpp/generic/async_generic_service.h>
#include <grpcpp/impl/codegen/proto_utils.h>

#include <algorithm>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

#include "absl/strings/numbers.h"
#include "daemon/catalog/failure.h"
#include "daemon/service/request_gate.h"
#include "daemon/versions/protobuf.h"
#include "entropy/formats/utf8.h"
#include "entropy/status_macros.h"

namespace readonce::service {

using Context = grpc::CallbackServerContext;

// Converts a status for gRPC. Its message suits any client. The Failure also
// goes in a trailer, for clients that spell field names in their own way.
inline grpc::Status ToGrpc(const absl::Status& status, Context& context) {
  if (status.ok()) return grpc::Status::OK;
  // The text is cut to this length. Clients refuse more than 8 kB of trailers,
  // and the text is sent twice, in encodings that enlarge it.
  constexpr size_t kMostBytes = 1400;
  v1::Failure failure = FailureOf(status);
  std::string& text = *failure.mutable_text();
  text.resize(std::min(text.size(), kMostBytes));
  // A path need not be UTF-8, and a message's strings must be.
  text = entropy::AsValidUtf8(text);
  context.AddTrailingMetadata(kFailureTrailer, failure.SerializeAsString());
  return {static_cast<grpc::StatusCode>(status.code()), InPlainWords(text)};
}

class Call;

// The calls in progress. It owns each until gRPC is done with it.
class Calls {
 public:
  void Add(const std::shared_ptr<Call>& call);
  void Remove(const std::shared_ptr<Call>& call);
  // Ends every call, now and later, with `status`.
  void Close(const absl::Status& status);

 private:
  std::mutex mutex_;
  std::unordered_set<std::shared_ptr<Call>> calls_;
  std::optional<absl::Status> closed_;
};

// A call of any method. It takes its requests as bytes, since gRPC's typed
// calls would read, inflate and parse one of any size before anyone could
// object.
class Call : public grpc::ServerGenericBidiReactor,
             public std::enable_shared_from_this<Call> {
 public:
  struct Setting {
    Context& context;
    Calls& calls;
    RequestGate& gate;
  };

  explicit Call(Setting setting) : setting_(setting) {}

  void Start() {
    setting_.calls.Add(shared_from_this());
    ReadRequest();
  }

  void Abort(const absl::Status& status) {
    const std::lock_guard lock(mutex_);
    if (aborted_) return;
    aborted_ = status;
    if (on_abort_) on_abort_(status);
  }

 protected:
  // Handles one request. `held` is its share of the memory quota for requests;
  // keep it for as long as the request is in memory.
  virtual void OnRequest(const std::string& bytes,
                         workers::Quota::Share held) = 0;
  virtual void OnNoMoreRequests() {
    End(readonce::Invalid("", "no request came"));
  }
  virtual void OnWritten() {}

  void ReadRequest() {
    const std::string address = setting_.context.peer();
    uint32_t port = 0;
    if (!address.starts_with("ipv") ||
        !absl::SimpleAtoi(address.substr(address.rfind(':') + 1), &port))
      port = 0;
    ticket_ =
        setting_.gate.Expect(static_cast<Connections::Peer>(port),
                             std::bind_front(&Call::End, shared_from_this()));
    StartRead(&received_);
  }

  bool HasMetadata(const char* name) const {
    return setting_.context.client_metadata().contains(name);
  }

  // Parses a request. On failure it ends the call and returns false.
  bool Parse(const std::string& bytes, google::protobuf::Message& request) {
    const versions::QuietProtobuf quiet;
    if (request.ParseFromString(bytes)) return true;
    End(readonce::Invalid("", "the request is not a ", request.GetTypeName()));
    return false;
  }

  void Write(const google::protobuf::Message& response) {
    StartWrite(Serialized(response));
  }
  void Answer(const google::protobuf::Message& response) {
    StartWriteAndFinish(Serialized(response), {}, grpc::Status::OK);
  }
  void End(const absl::Status& status) {
    Finish(ToGrpc(status, setting_.context));
  }

  // `stop` is called if the call is aborted, or has been. It must not end the
  // call itself.
  void OnAbort(std::function<void(const absl::Status&)> stop) {
    const std::lock_guard lock(mutex_);
    on_abort_ = std::move(stop);
    if (aborted_) on_abort_(*aborted_);
  }
  std::optional<absl::Status> aborted() {
    const std::lock_guard lock(mutex_);
    return aborted_;
  }

 private:
  const grpc::ByteBuffer* Serialized(
      const google::protobuf::Message& response) {
    sent_.Clear();
    bool own = false;
    grpc::SerializationTraits<google::protobuf::Message>::Serialize(
        response, &sent_, &own);
    return &sent_;
  }

  void OnReadDone(bool ok) final {
    grpc::ByteBuffer received;
    received.Swap(&received_);
    if (!setting_.gate.Arrived(
            ticket_, ok ? std::optional(received.Length()) : std::nullopt))
      return;
    if (!ok) return OnNoMoreRequests();
    std::string bytes;
    auto held = workers::CatchingOutOfMemory(
        [&]() -> absl::StatusOr<workers::Quota::Share> {
          RO_RETURN_IF_ERROR(setting_.gate.CheckSize(received.Length()));
          std::vector<grpc::Slice> slices;
          received.Dump(&slices);
          bytes.reserve(received.Length());
          received.Clear();
          for (const grpc::Slice& slice : slices)
            bytes.append(slice.begin(), slice.end());
          return setting_.gate.Admit(bytes);
        });
    held.ok() ? OnRequest(bytes, *std::move(held)) : End(held.status());
  }

  void OnWriteDone(bool ok) final {
    sent_.Clear();
    if (!ok) OnCancel();
    OnWritten();
  }
  void OnCancel() final { Abort(absl::CancelledError("the caller has gone")); }
  void OnDone() final { setting_.calls.Remove(shared_from_this()); }

  const Setting setting_;
  RequestGate::Ticket ticket_;
  grpc::ByteBuffer received_;
  grpc::ByteBuffer sent_;
  std::mutex mutex_;
  std::function<void(const absl::Status&)> on_abort_;
  std::optional<absl::Status> aborted_;
};

inline void Calls::Add(const std::shared_ptr<Call>& call) {
  const std::lock_guard lock(mutex_);
  calls_.insert(call);
  if (closed_) call->Abort(*closed_);
}

inline void Calls::Remove(const std::shared_ptr<Call>& call) {
  const std::lock_guard lock(mutex_);
  calls_.erase(call);
}

inline void Calls::Close(const absl::Status& status) {
  const std::lock_guard lock(mutex_);
  closed_ = status;
  for (const auto& call : calls_) call->Abort(status);
}

// A call whose method answers at once.
template <typename Request, typename Response>
class QuickCall final : public Call {
 public:
  using Method = std::function<absl::StatusOr<Response>(const Request&)>;

  QuickCall(Setting setting, Method method)
      : Call(setting), method_(std::move(method)) {}

 private:
  void OnRequest(const std::string& bytes,
                 workers::Quota::Share /*held*/) override {
    Request request;
    if (!Parse(bytes, request)) return;
    const absl::StatusOr<Response> response = method_(request);
    response.ok() ? Answer(*response) : End(response.status());
  }

  const Method method_;
};

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_CALL_H_
