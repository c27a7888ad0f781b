// The C++ interface for sampling in the caller's own process, with no daemon.
//
//   const readonce::Sampler sampler = readonce::Sampler::Open().value();
//   readonce::Stream stream = sampler.Sample(request);
//   for (readonce::v1::Sample sample; stream.Next(sample);) Use(sample);
//   if (!stream.status().ok()) Report(readonce::FailureOf(stream.status()));
//
// It installs no signal handler, and prints nothing.
#ifndef READONCE_DAEMON_LIBRARY_SAMPLER_H_
#define READONCE_DAEMON_LIBRARY_SAMPLER_H_

#include <functional>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "daemon/catalog/failure.h"
#include "readonce/v1/config.pb.h"
#include "readonce/v1/sampler.pb.h"

struct readonce_chain;

namespace readonce {

namespace library {
class BlockingStream;
class KeptModel;
class ForkSafeHost;
}  // namespace library

// Called about every 50 ms while a call blocks, on the caller's thread. False
// cancels the call. It must not throw, nor call Header() or Next().
using KeepWaiting = std::function<bool(const v1::Progress&)>;

// Exact, independent samples, in order. It may outlive its sampler, and serves
// one thread at a time. Destroying it cancels it.
class Stream {
 public:
  Stream(Stream&&) noexcept;
  Stream& operator=(Stream&&) noexcept;
  ~Stream();

  // Also writes a receipt, to a new file. Call it before anything else.
  absl::Status Record(const std::string& path);
  // Makes the receipt cover every sample so far. That also happens by itself,
  // several times a second while samples are drawn, and when the stream ends.
  void FlushReceipt();

  // Waits for the pilot and the source. Null if the request was refused.
  const v1::Header* Header();
  // Waits for the next sample. False once the stream has ended.
  bool Next(v1::Sample& sample);

  // Once the stream has ended, this is OK only if every sample was delivered.
  // Do not retry after an error, since that would favour samples that are quick
  // to make.
  absl::Status status() const;
  v1::Stats stats() const;

  // This is the only method that another thread may call while the stream is in
  // use.
  void Cancel();

 private:
  friend class Prepared;
  friend class Sampler;
  explicit Stream(std::unique_ptr<library::BlockingStream> stream);

  std::unique_ptr<library::BlockingStream> stream_;
};

// A model that is checked, planned and has its tables, for as long as this
// lasts. Copies share it, and it may outlive its sampler. Thread-safe. A forked
// process prepares it again when it first samples.
class Prepared {
 public:
  // As Sampler::Sample(), for a request with no model of its own. The options
  // that it was prepared with are the defaults, but for the count.
  Stream Sample(const v1::SubscribeRequest& request,
                KeepWaiting keep_waiting = nullptr) const;

 private:
  friend class Sampler;
  explicit Prepared(std::shared_ptr<library::KeptModel> model);

  std::shared_ptr<library::KeptModel> model_;
};

// A Sampler holds the sources of entropy, the limits and the models in recent
// use. Copies share them. Thread-safe.
//
// A forked process may go on using it, and then opens the sources afresh.
// Streams that were made before the fork stay with the parent.
class Sampler {
 public:
  // Takes the sources, the limits and the named models from `config`, and reads
  // nothing yet. The default source is "auto" and then the kernel's generator.
  // The default limits are the machine's.
  static absl::StatusOr<Sampler> Open(v1::Config config = {});

  // Returns at once: the work is done inside Header() and Next(). With one
  // lane, as any small request has, it is all done on the caller's thread.
  Stream Sample(v1::SubscribeRequest request,
                KeepWaiting keep_waiting = nullptr) const;

  // Samples a chain of the caller's own, as readonce_couple() in readonce.h
  // does.
  Stream Couple(const readonce_chain& chain, v1::SubscribeRequest request,
                KeepWaiting keep_waiting = nullptr) const;

  // Gives a receipt's samples again, and reads no source. If the file is
  // damaged or cut short, the stream ends with an error after those that it
  // holds. With `expected`, it must be a receipt for that request's model and
  // count.
  Stream Replay(const std::string& path,
                const v1::SubscribeRequest* expected = nullptr,
                KeepWaiting keep_waiting = nullptr) const;

  // Estimates what the request would cost. Spends no entropy.
  absl::StatusOr<v1::EstimateResponse> Estimate(
      v1::SubscribeRequest request, KeepWaiting keep_waiting = nullptr) const;

  // Does all the request's work that needs no entropy. Its count, if it has
  // one, is how many samples are expected in all, and guides the choice of
  // method.
  absl::StatusOr<Prepared> Prepare(v1::SubscribeRequest request,
                                   KeepWaiting keep_waiting = nullptr) const;

  // Gives what SolveResponse describes.
  absl::StatusOr<v1::SolveResponse> Solve(
      v1::SubscribeRequest request, KeepWaiting keep_waiting = nullptr) const;

  absl::StatusOr<v1::ListModelsResponse> ListModels() const;
  // Reports the state of the sources, and totals over all streams. With
  // `test_sources` it first runs each source's start-up test, which spends none
  // of a capture.
  absl::StatusOr<v1::GetStatusResponse> GetStatus(
      bool test_sources = false, KeepWaiting keep_waiting = nullptr) const;

 private:
  explicit Sampler(std::shared_ptr<library::ForkSafeHost> host);

  std::shared_ptr<library::ForkSafeHost> host_;
};

}  // namespace readonce

#endif  // READONCE_DAEMON_LIBRARY_SAMPLER_H_
