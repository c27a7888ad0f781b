// Shorthands with which the library's tests open a sampler and take samples.
#ifndef READONCE_TESTS_LIBRARY_HELPERS_H_
#define READONCE_TESTS_LIBRARY_HELPERS_H_

#include <string>
#include <vector>

#include "daemon/library/sampler.h"
#include "tests/support/entropy_doubles.h"
#include "tests/support/requests.h"

namespace readonce::testing {

// Each sample shows over 100 of its bits, so two are equal only if bits repeat.
inline constexpr const char* kRevealing =
    "model { autogamma { graph { vertices: 3 } shapes: 1 rates: 1 } } ";

inline Sampler OpenSampler(const std::string& source = "source: 'seed:1'",
                           const std::string& more = "") {
  return Sampler::Open(
             FromText<v1::Config>("source { " + source + " } " + more))
      .value();
}

inline Stream Ask(const Sampler& sampler, const std::string& request,
                  KeepWaiting keep_waiting = nullptr) {
  return sampler.Sample(FromText<v1::SubscribeRequest>(request),
                        std::move(keep_waiting));
}

// Up to `most` samples, without their indices.
inline std::vector<std::string> Take(Stream& stream, size_t most = ~size_t{0}) {
  std::vector<std::string> samples;
  for (v1::Sample sample; samples.size() < most && stream.Next(sample);) {
    sample.clear_index();
    samples.push_back(sample.SerializeAsString());
  }
  return samples;
}

inline std::vector<std::string> TakeAll(Stream stream) { return Take(stream); }

}  // namespace readonce::testing

#endif  // READONCE_TESTS_LIBRARY_HELPERS_H_
