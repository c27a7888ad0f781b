// readonce: the command line.
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "client/cli/commands.h"
#include "client/cli/model_flags.h"
#include "client/cli/output/formats.h"
#include "client/cli/readable_text.h"
#include "daemon/service/config.h"
#include "daemon/service/log.h"
#include "daemon/service/signals.h"
#include "daemon/service/source_flags.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

constexpr const char* kUsage =
    R"(Exact, independent samples from hardware entropy.

Usage:
  readonce sample MODEL [flags]     Draw samples
  readonce estimate MODEL [flags]   Bits and seconds a sample, spending no entropy
  readonce models                   List the models
  readonce sources                  List the entropy sources and their health
  readonce check [--source SPEC]    Test a source, spending none of a capture
  readonce status                   Report on a running readonced
  readonce --version

Example:
  readonce sample strauss --beta 2 --gamma 0.5 --radius 1 --window 20x20 -o strauss.png

'readonce COMMAND --help' and 'readonce sample MODEL --help' say more.

Exit status: 0 every sample delivered; 2 bad usage or input; 3 entropy missing,
exhausted or unhealthy; 4 server unreachable or refusing; 5 no coalescence within
the budget; 1 anything else.
)";

// Where the Debian package's daemon listens.
constexpr const char* kSystemSocket = "/run/readonce/readonce.sock";

std::vector<std::string> ModelNames() {
  std::vector<std::string> names;
  for (const catalog::Field* kind : catalog::ModelKinds())
    names.push_back(catalog::DashedName(*kind));
  return names;
}

// Takes 1e6 as well as 1000000.
uint64_t WholeNumber(const std::string& flag, const std::string& text,
                     double most) {
  double number = 0;
  if (!absl::SimpleAtod(text, &number) || !(number >= 1 && number <= most) ||
      number != std::floor(number)) {
    throw CLI::ValidationError(
        absl::StrCat(flag, " must be a whole number from 1 to ", most,
                     "; got '", text, "'"));
  }
  return static_cast<uint64_t>(number);
}

// One command's flags. CLI11 reports through exceptions, which stay inside.
class Invocation {
 public:
  explicit Invocation(const std::string& command)
      : command_(command), app_("", "readonce " + command) {}

  // `arguments` follow the command. False if all that was wanted is the help.
  absl::StatusOr<bool> Parse(std::vector<std::string> arguments) {
    if (takes_model()) TakeModelName(arguments);
    Declare();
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
    if (!name_.empty() && connection_.servers.empty()) {
      return absl::InvalidArgumentError(absl::StrCat(
          "there is no model '", name_, "'", Suggestion(name_, ModelNames()),
          " ('readonce models' lists them)"));
    }
    if (const std::vector<std::string> extras = app_.remaining();
        !extras.empty()) {
      return Unexpected(extras.front());
    }
    return true;
  }

  absl::Status Run(std::string& last_line) {
    if (command_ == "status" && connection_.servers.empty()) {
      connection_.servers = access(kSystemSocket, F_OK) == 0
                                ? absl::StrCat("unix:", kSystemSocket)
                                : service::kDefaultAddress;
    }
    RO_RETURN_IF_ERROR(ChooseSources());
    if (command_ == "check") return RunCheck(connection_.local, check_bytes_);
    if (command_ == "models") return RunModels(connection_);
    if (command_ == "sources") return RunSources(connection_);
    if (command_ == "status") return RunStatus(connection_, json_);
    RO_RETURN_IF_ERROR(ChooseModel());
    if (command_ == "estimate")
      return RunEstimate(request_, connection_, json_);
    RO_RETURN_IF_ERROR(SpareInputs());
    return RunSample(request_, connection_, output_, last_line);
  }

 private:
  bool takes_model() const {
    return command_ == "sample" || command_ == "estimate";
  }

  // The model decides which flags there are, so it is picked out first.
  void TakeModelName(std::vector<std::string>& arguments) {
    auto word = arguments.begin();
    if (word != arguments.end() && word->starts_with('-')) {
      word = std::find_if(word, arguments.end(), catalog::FindModelKind);
    }
    if (word == arguments.end()) return;
    kind_ = catalog::FindModelKind(*word);
    if (kind_ == nullptr) name_ = *word;
    arguments.erase(word);
  }

  void Declare() {
    app_.allow_extras();
    app_.get_formatter()->column_width(26);
    if (takes_model()) {
      DeclareModel();
      DeclareRequest();
    }
    if (command_ == "sample") DeclareOutput();
    if (command_ == "estimate" || command_ == "status")
      app_.add_flag("--json", json_, "Print JSON");
    if (command_ == "check") {
      Option("--bytes", "N",
             "How much of a live source to test (default: a second's worth)",
             "Options", [this](const std::string& text) {
               check_bytes_ = WholeNumber("bytes", text, 1e15);
             });
    } else {
      DeclareConnection();
    }
    if (command_ != "models" && command_ != "status") source_flags_.AddTo(app_);
  }

  CLI::Option* Option(const std::string& names, const std::string& value_name,
                      const std::string& help, const std::string& group,
                      const std::function<void(const std::string&)>& take) {
    return app_.add_option_function<std::string>(names, take, help)
        ->type_name(value_name)
        ->group(group);
  }

  void Text(const std::string& names, const std::string& value_name,
            const std::string& help, const std::string& group,
            std::string& value) {
    Option(names, value_name, help, group,
           [&value](const std::string& text) { value = text; });
  }

  void DeclareModel() {
    if (kind_ == nullptr) {
      app_.name(app_.get_name() + " MODEL");
      app_.footer("Models: " + absl::StrJoin(ModelNames(), ", ") +
                  "\n'readonce sample MODEL --help' gives a model's flags and "
                  "an example.");
    } else {
      const v1::Manual& manual = catalog::ManualOf(*kind_);
      app_.name(
          absl::StrCat(app_.get_name(), " ", catalog::DashedName(*kind_)));
      app_.description(absl::StrCat(manual.summary(), ".\nLaw: ", manual.law(),
                                    "\n\nExample:\n  ", app_.get_name(), " ",
                                    manual.example(), "\n"));
      for (const ModelFlag& flag : FlagsOf(*kind_)) {
        const auto take = [this, name = flag.name](const std::string& text) {
          model_flags_[name] = text;
        };
        if (flag.value_name.empty()) {
          app_.add_flag_callback(
                  "--" + flag.name, [take] { take(""); }, flag.help)
              ->group("Model");
        } else {
          Option("--" + flag.name, flag.value_name, flag.help, "Model", take);
        }
      }
    }
    Text("--spec", "FILE", "The model as textproto or JSON, in place of flags",
         "Model", spec_);
  }

  void DeclareRequest() {
    const std::string group = "Sampling";
    CLI::Option* const count =
        Option("-n,--count", "N", "How many samples (default 1)", group,
               [this](const std::string& text) {
                 request_.set_count(WholeNumber("count (-n)", text, 9e15));
               });
    app_.add_flag_callback(
            "--forever", [this] { request_.set_forever(true); },
            "Stream until stopped")
        ->group(group)
        ->excludes(count);
    Option("--lanes", "L", "Independent chains; 1 uses one core", group,
           [this](const std::string& text) {
             request_.set_lanes(WholeNumber("lanes", text, 4096));
           });
    Option("--composite", "NAME",
           "How blocks are made: pilot (default), interleaved or counted",
           group, [this](const std::string& text) {
             v1::Composite composite{};
             if (!v1::Composite_Parse(
                     "COMPOSITE_" + absl::AsciiStrToUpper(text), &composite)) {
               throw CLI::ValidationError(
                   "composite must be pilot, interleaved or counted; got '" +
                   text + "'");
             }
             request_.set_composite(composite);
           });
    Option("--block-length", "T",
           "Sweeps a block, in place of the pilot's choice", group,
           [this](const std::string& text) {
             request_.set_block_length(WholeNumber("block-length", text, 1e15));
           });
    Option(
        "--budget", "WORK",
        "Work allowed for one coalescence (default 1e10, about 10 s)", group,
        [this](const std::string& text) {
          double budget = 0;
          if (!absl::SimpleAtod(text, &budget) || !(budget > 0)) {
            throw CLI::ValidationError(
                "budget must be a finite number above 0; got '" + text + "'");
          }
          request_.set_budget(budget);
        });
    Option("--min-class", "CLASS",
           "Refuse a source below pseudorandom, kernel, hardware-seeded\nor "
           "physical",
           group, [this](std::string text) {
             std::replace(text.begin(), text.end(), '-', '_');
             v1::SourceClass least{};
             if (!v1::SourceClass_Parse(
                     "SOURCE_CLASS_" + absl::AsciiStrToUpper(text), &least)) {
               throw CLI::ValidationError(
                   "min-class must be replay, pseudorandom, kernel, "
                   "hardware-seeded or physical");
             }
             request_.set_min_class(least);
           });
  }

  void DeclareOutput() {
    const std::string group = "Output";
    Text("-o,--output", "PATH", "Write to this file, not to standard output",
         group, output_.path);
    Text("--format", "F",
         FormatNames() +
             ". Default: by the file's\n"
             "extension; jsonl into a pipe; a picture on a terminal",
         group, output_.format);
    app_.add_flag("--no-caption", output_.no_caption,
                  "Leave the text out from under a picture")
        ->group(group);
    app_.add_flag("--stats", output_.stats,
                  "End standard error with a line of JSON statistics")
        ->group(group);
    app_.add_flag("--quiet", output_.quiet, "No notes and no progress bar")
        ->group(group);
  }

  void DeclareConnection() {
    const std::string group = "Server";
    Text("--server", "ADDRESS",
         "HOST:PORT or unix:PATH, or several with commas", group,
         connection_.servers);
    app_.add_flag("--tls", connection_.tls,
                  "Use TLS, trusting the system's authorities")
        ->group(group);
    Text("--tls-ca", "FILE", "Use TLS, trusting this authority", group,
         connection_.tls_ca);
    Text("--tls-cert", "FILE", "This client's certificate, for mutual TLS",
         group, connection_.tls_cert);
    Text("--tls-key", "FILE", "Its key", group, connection_.tls_key);
  }

  absl::Status Unexpected(const std::string& argument) const {
    std::vector<std::string> flags;
    for (const CLI::Option* option : app_.get_options())
      flags.push_back(option->get_name());
    return absl::InvalidArgumentError(
        absl::StrCat("'", app_.get_name(), "' does not take '", argument, "'",
                     Suggestion(argument.substr(0, argument.find('=')), flags),
                     " (see --help)"));
  }

  absl::Status SpareInputs() const {
    std::vector<std::string> inputs = {spec_};
    for (const auto& [name, value] : model_flags_) inputs.push_back(value);
    for (const std::string& source : source_flags_.sources())
      inputs.push_back(source.substr(source.find(':') + 1));
    std::error_code absent;
    const std::filesystem::path output =
        std::filesystem::absolute(output_.path, absent);
    for (const std::string& input : inputs) {
      if (std::filesystem::equivalent(input, output, absent) ||
          (!output_.path.empty() &&
           std::filesystem::equivalent(input, output.parent_path(), absent))) {
        return absl::InvalidArgumentError(
            "-o would write over or into the input " + input +
            "; choose another");
      }
    }
    return absl::OkStatus();
  }

  absl::Status ChooseSources() {
    const std::vector<std::string>& named = source_flags_.sources();
    const bool automatic =
        named.empty() || named == std::vector<std::string>{"auto"};
    if (!connection_.servers.empty()) {
      if (source_flags_.has_details() || named.size() > 1) {
        return absl::InvalidArgumentError(
            "with --server, --source may name one of the server's sources; the "
            "other source options belong to readonced");
      }
      if (!automatic) request_.set_source(named.front());
      return absl::OkStatus();
    }
    source_flags_.ApplyTo(connection_.local);
    if (automatic && command_ != "check") {
      v1::SourceConfig fallback = connection_.local.source(0);
      fallback.set_source("kernel");
      *connection_.local.add_source() = fallback;
    }
    return absl::OkStatus();
  }

  absl::Status ChooseModel() {
    if (!name_.empty()) {
      request_.set_name(name_);
      return spec_.empty()
                 ? absl::OkStatus()
                 : absl::InvalidArgumentError("a named model takes no --spec");
    }
    if (kind_ == nullptr && spec_.empty()) {
      return absl::InvalidArgumentError("name a model: " +
                                        absl::StrJoin(ModelNames(), ", "));
    }
    RO_ASSIGN_OR_RETURN(*request_.mutable_model(),
                        BuildModel(kind_, spec_, model_flags_));
    // Here as well as in the server, which may be far away or down.
    return catalog::CheckParameters(request_.model());
  }

  const std::string command_;
  CLI::App app_;
  const catalog::Field* kind_ = nullptr;
  std::string name_;  // Of one of a server's own models.
  std::string spec_;
  std::map<std::string, std::string> model_flags_;
  v1::SubscribeRequest request_;
  OutputOptions output_;
  Connection connection_;
  service::SourceFlags source_flags_;
  bool json_ = false;
  uint64_t check_bytes_ = 0;
};

absl::Status Dispatch(std::vector<std::string> arguments,
                      std::string& last_line) {
  const std::vector<std::string> commands = {"sample",  "estimate", "models",
                                             "sources", "check",    "status"};
  if (arguments.front() == "help" && arguments.size() > 1) {
    arguments.erase(arguments.begin());
    if (catalog::FindModelKind(arguments.front()) != nullptr)
      arguments.insert(arguments.begin(), "sample");
    arguments.emplace_back("--help");
  }
  const std::string command = arguments.front();
  if (command == "--help" || command == "-h" || command == "help" ||
      command == "--version") {
    std::fputs(
        command == "--version" ? "readonce " READONCE_VERSION "\n" : kUsage,
        stdout);
    return absl::OkStatus();
  }
  if (std::count(commands.begin(), commands.end(), command) == 0) {
    return absl::InvalidArgumentError(
        absl::StrCat("there is no command '", command, "'",
                     catalog::FindModelKind(command) != nullptr
                         ? "; did you mean 'sample " + command + "'?"
                         : Suggestion(command, commands),
                     " (see --help)"));
  }
  Invocation invocation(command);
  RO_ASSIGN_OR_RETURN(const bool go_on, invocation.Parse({arguments.begin() + 1,
                                                          arguments.end()}));
  return go_on ? invocation.Run(last_line) : absl::OkStatus();
}

int Main(const std::vector<std::string>& arguments) {
  if (arguments.empty()) {
    std::fputs(kUsage, stderr);
    return 2;
  }
  std::string last_line;
  const absl::Status status = Dispatch(arguments, last_line);
  const int signal =
      absl::IsAborted(status) ? SIGPIPE : service::Signals::received();
  if (!status.ok() && signal == 0)
    service::Log(service::Severity::kError, status.message());
  if (!last_line.empty()) std::fprintf(stderr, "%s\n", last_line.c_str());
  if (!status.ok() && signal != 0) service::Signals::DieOf(signal);
  return service::ExitStatus(status);
}

}  // namespace
}  // namespace readonce::cli

int main(int argc, char** argv) {
  return readonce::cli::Main({argv + 1, argv + argc});
}
