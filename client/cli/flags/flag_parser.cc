#include "client/cli/flags/flag_parser.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <memory>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "client/cli/readable_text.h"
#include "daemon/catalog/input_rules/suggestion.h"
#include "daemon/program/help_format.h"

namespace readonce::cli {

FlagParser::FlagParser(const std::string& command)
    : app_("", "readonce " + command) {
  app_.allow_extras();
  app_.formatter(std::make_shared<program::HelpFormat>());
}

CLI::Option* FlagParser::Option(const std::string& names,
                                const std::string& value_name,
                                const std::string& help, const Take& take) {
  const auto take_or_throw = [take](const std::string& text) {
    if (const absl::Status status = take(text); !status.ok())
      throw CLI::ValidationError(std::string(status.message()));
  };
  return app_.add_option_function<std::string>(names, take_or_throw, help)
      ->type_name(value_name)
      ->group(group_);
}

void FlagParser::Text(const std::string& names, const std::string& value_name,
                      const std::string& help, std::string& value) {
  Option(names, value_name, help, [&value](const std::string& text) {
    value = text;
    return absl::OkStatus();
  });
}

void FlagParser::File(const std::string& names, const std::string& value_name,
                      const std::string& help, std::string& path) {
  Option(names, value_name, help, [&path, names](const std::string& text) {
    path = text;
    return text.empty() ? absl::InvalidArgumentError(
                              names + " must name a file, but is empty")
                        : absl::OkStatus();
  });
}

CLI::Option* FlagParser::Count(const std::string& names,
                               const std::string& value_name,
                               const std::string& help, double most,
                               const std::function<void(uint64_t)>& take) {
  return Option(names, value_name, help, [=](const std::string& text) {
    double number = 0;
    if (!absl::SimpleAtod(text, &number) || !(number >= 1 && number <= most) ||
        number != std::floor(number)) {
      return absl::InvalidArgumentError(absl::StrCat(
          absl::StrReplaceAll(names, {{",", " or "}}),
          " must be a whole number from 1 to ", most, "; got '", text, "'"));
    }
    take(static_cast<uint64_t>(number));
    return absl::OkStatus();
  });
}

CLI::Option* FlagParser::Switch(const std::string& name,
                                const std::string& help,
                                const std::function<void()>& take) {
  return app_.add_flag_callback(name, take, help)->group(group_);
}

void FlagParser::Switch(const std::string& name, const std::string& help,
                        bool& value) {
  app_.add_flag(name, value, help)->group(group_);
}

absl::StatusOr<bool> FlagParser::Parse(std::vector<std::string> arguments) {
  std::reverse(arguments.begin(), arguments.end());
  try {
    app_.parse(arguments);
  } catch (const CLI::CallForHelp&) {
    std::fputs(app_.help().c_str(), stdout);
    return false;
  } catch (const CLI::ParseError& error) {
    return absl::InvalidArgumentError(absl::StrReplaceAll(
        error.what(),
        {{": At Most 1 required but received", " may be given once; got"}}));
  }
  if (const std::vector<std::string> extras = app_.remaining();
      !extras.empty()) {
    return Unexpected(extras.front());
  }
  return true;
}

absl::Status FlagParser::Unexpected(const std::string& argument) const {
  std::vector<std::string> flags;
  for (const CLI::Option* option : app_.get_options())
    flags.push_back(option->get_name());
  return absl::InvalidArgumentError(absl::StrCat(
      "'", app_.get_name(), "' does not take '", argument, "'",
      catalog::Suggestion(argument.substr(0, argument.find('=')), flags),
      " (see --help)"));
}

}  // namespace readonce::cli
