#include "client/cli/flags/request_flags.h"

#include <algorithm>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "client/cli/flags/model_flags.h"
#include "client/cli/flags/request_tables.h"
#include "client/cli/readable_text.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/input_rules/suggestion.h"
#include "daemon/library/field_values.h"
#include "daemon/library/queries.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

// A double holds every whole number up to here.
constexpr double kLargestCount = 9e15;

absl::Status SetOption(const char* name, const std::string& text,
                       v1::SubscribeRequest& request) {
  return library::SetText(*request.GetDescriptor()->FindFieldByName(name), text,
                          request);
}

}  // namespace

RequestFlags::RequestFlags(std::vector<std::string>& arguments,
                           FlagParser& flags, Purpose purpose) {
  auto word = arguments.begin();
  if (word != arguments.end() && word->starts_with('-'))
    word = std::find_if(word, arguments.end(), catalog::FindModelKind);
  if (word != arguments.end()) {
    kind_ = catalog::FindModelKind(*word);
    if (kind_ == nullptr) name_ = *word;
    arguments.erase(word);
  }
  DeclareModel(flags);
  DeclareFiles(flags);
  purpose == kSampling ? DeclareSampling(flags) : DeclareSolving(flags);
  DeclareLimits(flags);
}

absl::Status RequestFlags::CheckName(bool has_server) const {
  if (name_.empty() || has_server) return absl::OkStatus();
  return Invalid("model", "there is no model '", name_, "'",
                 catalog::Suggestion(name_, catalog::ModelNames()),
                 " ('readonce models' lists them)");
}

absl::StatusOr<PlacedRequest> RequestFlags::Build(Remarks& remarks) const {
  v1::SubscribeRequest request = request_;
  if (!name_.empty()) {
    if (!spec_.empty())
      return Invalid("model", "a named model takes no --spec");
    request.set_name(name_);
    InputReader reader(files_, remarks);
    if (!each_.empty()) RO_RETURN_IF_ERROR(ReadEach(each_, reader, request));
    if (!states_.empty())
      RO_RETURN_IF_ERROR(ReadStates(states_, reader, request));
    return PlacedRequest{request};
  }
  if (kind_ == nullptr && spec_.empty())
    return Invalid(
        "model", "name a model: ", absl::StrJoin(catalog::ModelNames(), ", "));
  const auto flag = [&](const char* name) {
    return model_flags_.contains(name) ? model_flags_.at(name) : "";
  };
  FileOptions files = files_;
  files.graph = {flag("numbering"), flag("edge-columns"), flag("edge-weight"),
                 model_flags_.contains("directed") ||
                     (kind_ != nullptr && kind_->name() == "linear_extension")};
  files.map.wants_attributes = model_flags_.contains("strata");
  InputReader reader(std::move(files), remarks);
  RO_ASSIGN_OR_RETURN(*request.mutable_model(),
                      BuildModel(kind_, spec_, model_flags_, reader));
  if (!each_.empty()) {
    // The model is checked as that of the first row, since `each` may give
    // parameters that it requires.
    RO_RETURN_IF_ERROR(ReadEach(each_, reader, request));
    RO_ASSIGN_OR_RETURN(*request.mutable_model(),
                        library::FirstModelOf(request));
  }
  RO_ASSIGN_OR_RETURN(Placement placement,
                      reader.Finish(*request.mutable_model()));
  if (!states_.empty())
    RO_RETURN_IF_ERROR(ReadStates(states_, reader, request));
  return PlacedRequest{std::move(request), std::move(placement)};
}

std::vector<std::string> RequestFlags::Inputs() const {
  std::vector<std::string> inputs = {spec_, each_};
  for (const auto& [name, value] : model_flags_) {
    inputs.push_back(value);
    for (const absl::string_view one : absl::StrSplit(value, ','))
      inputs.emplace_back(one);
  }
  return inputs;
}

void RequestFlags::DeclareModel(FlagParser& flags) {
  flags.Group("Model");
  CLI::App& app = flags.app();
  if (kind_ == nullptr) {
    app.name(app.get_name() + " MODEL");
    app.footer("Models: " + absl::StrJoin(catalog::ModelNames(), ", ") +
               "\n'readonce sample MODEL --help' gives a model's flags and an "
               "example.");
  } else {
    const v1::Manual& manual = catalog::ManualOf(*kind_);
    app.name(absl::StrCat(app.get_name(), " ", catalog::DashedName(*kind_)));
    app.description(absl::StrCat(manual.summary(), ".\nLaw: ", manual.law(),
                                 "\n\nExample:\n  ", app.get_name(), " ",
                                 manual.example(), "\n"));
    for (const ModelFlag& flag : FlagsOf(*kind_)) {
      const auto take = [this, name = flag.name](const std::string& text) {
        model_flags_[name] = text;
        return absl::OkStatus();
      };
      if (flag.value_name.empty()) {
        flags.Switch("--" + flag.name, flag.help,
                     [take] { take("").IgnoreError(); });
      } else if (flag.value_name == kByAxis) {
        // As a plain switch, it may be repeated.
        flags.Option("--" + flag.name, flag.value_name, flag.help, take)
            ->expected(0, 1)
            ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
      } else {
        flags.Option("--" + flag.name, flag.value_name, flag.help, take);
      }
    }
  }
  flags.Text("--spec", "FILE",
             "The model as textproto or JSON, in place of flags", spec_);
}

void RequestFlags::DeclareFiles(FlagParser& flags) {
  if (is_named()) return;
  // A spec may hold any model.
  bool has_map = kind_ == nullptr;
  bool has_files = false;
  for (const catalog::Field* field :
       kind_ == nullptr ? std::vector<const catalog::Field*>()
                        : catalog::ParametersOf(*kind_->message_type())) {
    has_map |= field->message_type() == v1::Polygon::descriptor();
    has_files |= field->message_type() != nullptr;
  }
  flags.Group("Files");
  if (has_files)
    flags.Text(
        "--encoding", "NAME",
        "The encoding of text that is not Unicode (default windows-1252)",
        files_.encoding);
  if (!has_map) return;
  flags.Switch("--project", "Sample a longitude/latitude window in metres",
               files_.project);
  flags.Text("--layer", "NAME,..",
             "Which layers of the polygon's or the intensity's file",
             files_.map.layer);
  flags.Text("--given-layer", "NAME,..",
             "Which layers of the given points' file", files_.given.layer);
  flags.Text("--where", "SQL",
             "Which of the polygon's features: \"name = 'Kent'\"",
             files_.map.where);
  flags.Count("--band", "N", "Which band of the intensity, from 1",
              kLargestCount, [this](uint64_t band) { files_.map.band = band; });
}

void RequestFlags::DeclareSampling(FlagParser& flags) {
  flags.Group("Sampling");
  CLI::Option* const count =
      flags.Count("-n,--count", "N", "How many samples (default 1)",
                  kLargestCount, [this](uint64_t n) { request_.set_count(n); });
  flags
      .Switch("--forever", "Stream until stopped",
              [this] { request_.set_forever(true); })
      ->excludes(count);
  flags.Text("--each", "FILE",
             "One sample for each row of a table of parameters", each_);
  flags.Switch("--statistics",
               "Each sample's sufficient statistics in place of the sample",
               [this] { request_.set_statistics(true); });
  flags.Count("--lanes", "L", "Independent chains; 1 uses one core",
              library::kMaxLanes,
              [this](uint64_t lanes) { request_.set_lanes(lanes); });
  flags.Option("--composite", "NAME",
               "How blocks are made: pilot (default), interleaved or counted",
               [this](const std::string& text) {
                 return SetOption("composite", text, request_);
               });
  flags.Count("--block-length", "T",
              "Sweeps a block, in place of the pilot's choice", kLargestCount,
              [this](uint64_t length) { request_.set_block_length(length); });
}

void RequestFlags::DeclareSolving(FlagParser& flags) {
  flags.Group("Solving");
  flags.Text("--states", "FILE",
             "Also the log-probability of the state in each row", states_);
  flags.Switch("--statistics", "Only the sufficient statistics of those states",
               [this] { request_.set_statistics(true); });
  flags.Count("--path-samples", "N",
              "If the graph is too wide, estimate log Z from N exact samples",
              kLargestCount,
              [this](uint64_t n) { request_.set_path_samples(n); });
}

void RequestFlags::DeclareLimits(FlagParser& flags) {
  flags.Option(
      "--budget", "WORK",
      "Work allowed for one coalescence or sample (default 1e10, about 10 s)",
      [this](const std::string& text) {
        double budget = 0;
        if (!absl::SimpleAtod(text, &budget) || !(budget > 0))
          return Invalid("budget",
                         "`budget` must be a finite number above 0; got '",
                         text, "'");
        request_.set_budget(budget);
        return absl::OkStatus();
      });
  flags.Option(
      "--min-class", "CLASS",
      "Refuse a source below pseudorandom, kernel, hardware-seeded\nor "
      "physical",
      [this](const std::string& text) {
        return SetOption("min_class", text.substr(0, text.find(" generator")),
                         request_);
      });
}

}  // namespace readonce::cli
