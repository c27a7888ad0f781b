// The command-line options that choose a source of entropy, which both programs
// take.
#ifndef READONCE_DAEMON_PROGRAM_SOURCE_FLAGS_H_
#define READONCE_DAEMON_PROGRAM_SOURCE_FLAGS_H_

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <string>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "entropy/formats/layout.h"
#include "entropy/source_spec.h"
#include "readonce/v1/config.pb.h"

namespace readonce::program {

// It must not be moved after AddTo(), since the app keeps pointers into it.
class SourceFlags {
 public:
  void AddTo(CLI::App& app) {
    const auto text = [&](const char* name, std::string* value,
                          const char* type, const std::string& help) {
      app.add_option(name, *value, help)->type_name(type)->group(kGroup);
    };
    std::string kinds =
        "Where bits come from (default auto). Repeat it to list fallbacks";
    for (const auto& [syntax, summary] : entropy::SourceKinds())
      absl::StrAppendFormat(&kinds, "\n  %-14s%s", syntax, summary);
    CLI::Option* const source = app.add_option("--source", sources_, kinds)
                                    ->type_name("SPEC")
                                    ->allow_extra_args(false)
                                    ->group(kGroup);
    app.add_option_function<std::string>(
           "--seed",
           [this](const std::string& seed) { sources_ = {"seed:" + seed}; },
           "The same as --source seed:N")
        ->type_name("N")
        ->check([](const std::string& seed) {
          uint64_t number = 0;
          return absl::SimpleAtoi(seed, &number)
                     ? ""
                     : "must be a whole number from 0 to 2^64-1; got '" + seed +
                           "'";
        })
        ->excludes(source)
        ->group(kGroup);
    text("--source-format", shared_.mutable_source_format(), "F",
         "A capture's layout (default auto), one of\n" +
             absl::StrJoin(entropy::kSourceFormats, ", "));
    app.add_option_function<uint32_t>(
           "--source-column",
           [this](uint32_t column) { shared_.set_source_column(column); },
           "Column of event times, or first column of data; from 0")
        ->type_name("N")
        ->group(kGroup);
    text("--source-byte-order", shared_.mutable_source_byte_order(), "O",
         "little or big, for a capture that lists words");
    text("--source-range", shared_.mutable_source_range(), "LO..HI",
         "The range of a list of whole numbers, such as 1..6");
    text("--source-skip", shared_.mutable_source_skip(), "REGEX",
         "Lines to pass over, such as a counter's status lines");
    text("--source-prefix", shared_.mutable_source_prefix(), "REGEX",
         "What ends the label or the time before each line's data");
    text("--source-class", shared_.mutable_source_class(), "CLASS",
         "Your word for the class of a device, a stream or a capture");
    text("--condition", shared_.mutable_condition(), "C",
         "peres, or sha256:H with H the min-entropy per input bit");
    text("--state-dir", &state_dir_, "DIR",
         "Where the ledger of spent captures is kept");
    app.add_flag_callback(
           "--replay", [this] { shared_.set_replay(true); },
           "Reread a capture from its start, for an audit")
        ->group(kGroup);
    app.add_option_function<double>(
           "--stall-timeout",
           [this](double seconds) { shared_.set_stall_timeout(seconds); },
           "Seconds of silence after which a device has failed (15)")
        ->type_name("S")
        ->group(kGroup);
  }

  const std::vector<std::string>& sources() const { return sources_; }
  // Whether any option but --source itself was given.
  bool has_details() const {
    return shared_.ByteSizeLong() > 0 || !state_dir_.empty();
  }

  // --source replaces the configured sources, and the other options apply to
  // each.
  void ApplyTo(v1::Config& config) const {
    if (!sources_.empty()) config.clear_source();
    for (const std::string& source : sources_)
      config.add_source()->set_source(source);
    if (config.source().empty()) config.add_source()->set_source("auto");
    for (v1::SourceConfig& source : *config.mutable_source())
      source.MergeFrom(shared_);
    if (!state_dir_.empty()) config.set_state_dir(state_dir_);
  }

 private:
  static constexpr const char* kGroup = "Source";

  std::vector<std::string> sources_;
  v1::SourceConfig shared_;
  std::string state_dir_;
};

}  // namespace readonce::program

#endif  // READONCE_DAEMON_PROGRAM_SOURCE_FLAGS_H_
