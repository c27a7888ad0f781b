// Models in protobuf's text format that many tests ask for, and a parser for
// such text.
#ifndef READONCE_TESTS_SUPPORT_REQUESTS_H_
#define READONCE_TESTS_SUPPORT_REQUESTS_H_

#include <gtest/gtest.h>

#include <string>

#include "google/protobuf/text_format.h"

namespace readonce::testing {

inline constexpr const char* kSmallModel =
    "model { ising { grid: [2, 2] beta: 0.5 method: 'heat-bath' } } ";
inline constexpr const char* kHopeless =
    "model { hardcore { beta: 5 radius: 1 window: [20, 20] } } ";

template <typename Message>
Message FromText(const std::string& text) {
  Message message;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &message))
      << text;
  return message;
}

}  // namespace readonce::testing

#endif  // READONCE_TESTS_SUPPORT_REQUESTS_H_
