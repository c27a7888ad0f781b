// What a request for one sample costs through the C API, beyond the sampling.
// The models are tiny, so that the difference is not lost in the noise.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "daemon/library/readonce.h"
#include "entropy/waiter.h"
#include "google/protobuf/text_format.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::bench {
namespace {

// The median over rounds, in microseconds for each of `requests`, in which
// the first `count` samples of each are drawn.
double Time(const char* source, const std::vector<std::string>& requests,
            size_t count) {
  const std::string config = absl::StrCat("source { source: '", source, "' }");
  readonce_sampler* const sampler =
      readonce_open(config.data(), config.size(), READONCE_TEXT, nullptr);
  std::vector<double> rounds(7);
  for (double& round : rounds) {
    const auto start = entropy::Clock::now();
    for (const std::string& request : requests) {
      readonce_stream* const stream = readonce_sample(
          sampler, request.data(), request.size(), READONCE_BINARY, nullptr);
      if (readonce_next(stream, count, nullptr) == nullptr) std::abort();
      readonce_stream_close(stream);
    }
    round = 1e6 * entropy::SecondsSince(start) /
            static_cast<double>(requests.size());
  }
  readonce_close(sampler);
  std::sort(rounds.begin(), rounds.end());
  return rounds[rounds.size() / 2];
}

std::string Serialized(const std::string& text) {
  v1::SubscribeRequest request;
  if (!google::protobuf::TextFormat::ParseFromString(text, &request))
    std::abort();
  return request.SerializeAsString();
}

// `model` ends with its beta, so that more digits make another model.
void Report(const char* name, const std::string& model, const char* source) {
  constexpr size_t kLong = 2000;
  const auto request = [&](const std::string& digits, const std::string& more) {
    return Serialized(absl::StrCat("model { ", model, digits, " } } ", more));
  };
  std::vector<std::string> new_models(200);  // More than the cache holds.
  for (size_t i = 0; i < new_models.size(); ++i)
    new_models[i] = request(absl::StrCat("000", 1000 + i), "");
  const double same = Time(source, {kLong, request("", "")}, 1);
  // A lane's first sample costs as much as two of a long stream.
  const double sampling =
      2 *
      Time(source, {request("", absl::StrCat("lanes: 1 count: ", kLong))},
           kLong) /
      kLong;
  std::printf("| %s | `%s` | %.1f | %.1f | %.1f | %.0f |\n", name, source, same,
              sampling, same - sampling, Time(source, new_models, 1));
}

}  // namespace
}  // namespace readonce::bench

int main() {
  std::puts(
      "| Model | Source | µs a request | Of which sampling | Overhead | With a "
      "new model each time |\n|---|---|---|---|---|---|");
  for (const char* source : {"seed:1", "auto"}) {
    readonce::bench::Report("Ising, 2 × 2", "ising { grid: [2, 2] beta: 0.3",
                            source);
    readonce::bench::Report("Strauss, β 2, γ 0.5, radius 0.05",
                            "strauss { gamma: 0.5 radius: 0.05 beta: 2.0",
                            source);
  }
}
