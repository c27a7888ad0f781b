// What the JSON and GeoJSON writers share: quoting a string, and writing a list
// that grows.
#ifndef READONCE_CLIENT_CLI_OUTPUT_JSON_TEXT_H_
#define READONCE_CLIENT_CLI_OUTPUT_JSON_TEXT_H_

#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

#include <string>
#include <utility>

#include "client/cli/output/writer.h"

namespace readonce::cli {

inline std::string JsonString(const std::string& text) {
  rapidjson::StringBuffer buffer;
  rapidjson::Writer(buffer).String(
      text.data(), static_cast<rapidjson::SizeType>(text.size()));
  return {buffer.GetString(), buffer.GetSize()};
}

// Writes one JSON document with a list in it. A file is valid JSON after every
// flush. A pipe's text is valid once the stream has ended, however that came
// about.
class JsonListWriter : public Writer {
 public:
  JsonListWriter(const Subject& subject, Destination& destination,
                 std::string opening, std::string closing)
      : Writer(subject, destination),
        opening_(std::move(opening)),
        closing_(std::move(closing)) {}

  absl::Status Flush() override {
    if (!destination().can_rewrite()) return Writer::Flush();
    return destination().Write(std::exchange(pending(), ""), closing_);
  }

  absl::Status Finish() override {
    if (begun_ && !destination().can_rewrite()) pending() += closing_;
    return Flush();
  }

 protected:
  void BeginItem(std::string& records) {
    records += std::exchange(begun_, true) ? ",\n" : opening_;
  }

 private:
  const std::string opening_;
  const std::string closing_;
  bool begun_ = false;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_OUTPUT_JSON_TEXT_H_
