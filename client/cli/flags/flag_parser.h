// Declares and parses one command's flags. It wraps CLI11, and turns CLI11's
// exceptions into statuses.
#ifndef READONCE_CLIENT_CLI_FLAGS_FLAG_PARSER_H_
#define READONCE_CLIENT_CLI_FLAGS_FLAG_PARSER_H_

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace readonce::cli {

class FlagParser {
 public:
  // Receives a flag's value, and may refuse it by returning an error.
  using Take = std::function<absl::Status(const std::string&)>;

  explicit FlagParser(const std::string& command);

  // The flags that follow stand under this heading in the help.
  void Group(const std::string& heading) { group_ = heading; }

  CLI::Option* Option(const std::string& names, const std::string& value_name,
                      const std::string& help, const Take& take);
  void Text(const std::string& names, const std::string& value_name,
            const std::string& help, std::string& value);
  // It refuses an empty name, as from an unset shell variable.
  void File(const std::string& names, const std::string& value_name,
            const std::string& help, std::string& path);
  // Declares a flag that takes a whole number from 1 to `most`, written as 1e6
  // or as 1000000.
  CLI::Option* Count(const std::string& names, const std::string& value_name,
                     const std::string& help, double most,
                     const std::function<void(uint64_t)>& take);
  CLI::Option* Switch(const std::string& name, const std::string& help,
                      const std::function<void()>& take);
  void Switch(const std::string& name, const std::string& help, bool& value);

  // Returns false if the user only asked for help, which it has then printed.
  absl::StatusOr<bool> Parse(std::vector<std::string> arguments);

  CLI::App& app() { return app_; }

 private:
  absl::Status Unexpected(const std::string& argument) const;

  CLI::App app_;
  std::string group_ = "Options";
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_FLAGS_FLAG_PARSER_H_
