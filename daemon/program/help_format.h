// Lays out --help for both programs. CLI11's own layout differs between its
// releases, and the later ones rewrap text that is already laid out.
#ifndef READONCE_DAEMON_PROGRAM_HELP_FORMAT_H_
#define READONCE_DAEMON_PROGRAM_HELP_FORMAT_H_

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <string>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

namespace readonce::program {

class HelpFormat final : public CLI::Formatter {
 public:
  std::string make_help(const CLI::App* app, std::string name,
                        CLI::AppFormatMode /*mode*/) const override {
    std::string help = app->get_description();
    absl::StrAppend(&help, help.empty() ? "" : "\n", "Usage: ", name,
                    " [OPTIONS]\n");
    for (const std::string& group : app->get_groups()) {
      // CLI11 hides an option that has no group.
      if (group.empty()) continue;
      absl::StrAppend(&help, "\n", group == "OPTIONS" ? "Options" : group,
                      ":\n");
      for (const CLI::Option* option : app->get_options()) {
        if (option->get_group() == group) help += Row(*option);
      }
    }
    if (const std::string footer = app->get_footer(); !footer.empty())
      absl::StrAppend(&help, "\n", footer, "\n");
    return help;
  }

 private:
  static constexpr size_t kFlagColumn = 26;

  std::string Row(const CLI::Option& option) const {
    const std::string new_line = "\n" + std::string(kFlagColumn, ' ');
    std::string flag = absl::StrCat(
        "  ", option.get_name(/*positional=*/false, /*all_options=*/true),
        make_option_opts(&option));
    flag += flag.size() < kFlagColumn
                ? std::string(kFlagColumn - flag.size(), ' ')
                : new_line;
    return absl::StrCat(
        flag, absl::StrReplaceAll(option.get_description(), {{"\n", new_line}}),
        "\n");
  }
};

}  // namespace readonce::program

#endif  // READONCE_DAEMON_PROGRAM_HELP_FORMAT_H_
