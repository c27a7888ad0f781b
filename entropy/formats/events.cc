// Makes fair bits from the times of random events, such as a Geiger counter's
// clicks.
//
// Two successive intervals are exchangeable, so unless they tie, either is the
// longer with probability exactly 1/2. Each interval is used once.
#include <algorithm>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "entropy/byte_reader.h"
#include "entropy/formats/line_decoder.h"
#include "entropy/formats/timestamp.h"
#include "entropy/status_macros.h"

namespace readonce::entropy {
namespace {

// Where the times stand in a line.
struct Column {
  uint32_t index = 0;
  bool decimal_comma = false;

  std::optional<std::string> Field(const Line& line) const {
    std::string text = line.text;
    bool quoted = false;
    for (size_t i = 0; i < text.size(); ++i) {
      quoted = quoted != (text[i] == '"');
      if (text[i] == ',' && (decimal_comma || quoted)) text[i] = '.';
      // A date and its time of day are one field.
      if (text[i] == ' ' && i >= 3 && text[i - 3] == '-' &&
          i + 3 < text.size() && text[i + 3] == ':') {
        text[i] = 'T';
      }
    }
    const std::vector<absl::string_view> fields = Tokens(text, " \t,;\"");
    if (index >= fields.size()) return std::nullopt;
    return std::string(fields[index]);
  }

  std::optional<Timestamp> Time(const Line& line) const {
    const std::optional<std::string> field = Field(line);
    return field ? ParseTimestamp(*field) : std::nullopt;
  }
};

class EventDecoder final : public LineDecoder {
 public:
  explicit EventDecoder(Column column) : column_(column) {}

  absl::Status Decode(const Line& line, std::vector<uint8_t>& bytes) override {
    if (!line.begins) return absl::OkStatus();
    const std::optional<Timestamp> time = column_.Time(line);
    if (!time) {
      return line.Error(absl::StrCat(
          "column ", column_.index,
          " holds no time; mend the line, pass over its like with "
          "`source_skip`, or choose another column with `source_column`"));
    }
    const std::string date = DateOf(line);
    const bool is_other_day =
        date != std::exchange(date_, date) && !date.empty();
    const bool is_new_day = is_other_day && dates_.insert(date).second;
    const bool is_earlier = !times_.empty() && *time < times_.back();
    // A pair is dropped if its two intervals together span midnight, which
    // favours neither of them.
    if (is_new_day && is_earlier) times_.clear();
    if (!is_new_day && (is_earlier || is_other_day)) {
      return line.Error(
          "the time goes backwards; keep each run in a file of its own, or "
          "choose another column with `source_column`");
    }
    if (!times_.empty()) Remember(*time - times_.back());
    times_.push_back(*time);
    if (times_.size() == 3) {
      const Timestamp first = times_[1] - times_[0];
      const Timestamp second = times_[2] - times_[1];
      if (first != second) packer_.Add(first > second ? 1 : 0, 1, bytes);
      times_ = {*time};
    }
    return absl::OkStatus();
  }

  bool Rejects(const Line& line) const override { return !column_.Time(line); }
  std::set<uint64_t> Landmarks() const override { return landmarks_; }

 private:
  // Returns the field before the time if that is a date, and otherwise "".
  // Which of 09/03 and 03/09 it means does not matter.
  std::string DateOf(const Line& line) const {
    if (column_.index == 0) return "";
    const std::string field =
        Column{column_.index - 1, column_.decimal_comma}.Field(line).value_or(
            "");
    return Tokens(field, "/.-").size() == 3 && absl::ascii_isdigit(field[0]) &&
                   absl::StrContains(column_.Field(line).value_or(""), ':')
               ? field
               : "";
  }

  // Hashes each run of 32 intervals, and keeps the smallest hashes as
  // landmarks. They are part of the ledger's format.
  void Remember(Timestamp interval) {
    window_ = (window_ << 2) + MixForLandmark(absl::Int128Low64(interval));
    if (++intervals_ >= 32) KeepSmallest(MixForLandmark(window_), landmarks_);
  }

  std::string date_;
  std::set<std::string> dates_;
  uint64_t window_ = 0;
  uint64_t intervals_ = 0;
  std::set<uint64_t> landmarks_;
  const Column column_;
  std::vector<Timestamp> times_;
  BitPacker packer_;
};

// The steps between the lines' times, as far as the column holds any.
std::vector<Timestamp> Steps(std::span<const Line> body, Column column) {
  std::vector<Timestamp> steps;
  std::optional<Timestamp> last;
  for (const Line& line : body) {
    const std::optional<Timestamp> time =
        line.begins ? column.Time(line) : std::nullopt;
    if (time && last) steps.push_back(*time - *last);
    if (time) last = time;
  }
  return steps;
}

// Whether the column's times rise, apart from the odd damaged line, but not in
// a counter's equal steps.
bool RisesAtRandom(std::span<const Line> body, Column column) {
  const std::vector<Timestamp> steps = Steps(body, column);
  if (steps.size() < 3) return false;
  const auto falls =
      std::ranges::count_if(steps, [](Timestamp step) { return step < 0; });
  const auto equal =
      std::count(steps.begin(), steps.end(), steps[steps.size() / 2]);
  return 50 * falls <= std::ssize(steps) && 10 * equal < 9 * std::ssize(steps);
}

bool HasDecimalCommas(std::span<const Line> body) {
  const std::string& text = body.front().text;
  if (text.find_first_of(";\t") != std::string::npos) return true;
  // "12,70" is one time if its second part always breaks ties in the first.
  if (text.find_first_not_of("0123456789,") != std::string::npos ||
      std::ranges::count(text, ',') != 1) {
    return false;
  }
  const std::vector<Timestamp> whole = Steps(body, {0, false});
  const std::vector<Timestamp> joined = Steps(body, {0, true});
  return std::count(whole.begin(), whole.end(), 0) >
             std::count(joined.begin(), joined.end(), 0) &&
         std::ranges::none_of(joined, [](Timestamp step) { return step < 0; });
}

absl::StatusOr<Column> FindColumn(std::span<const Line> body,
                                  bool decimal_comma) {
  std::vector<uint32_t> rising;
  std::vector<uint32_t> fractional;
  for (Column column{0, decimal_comma}; column.Field(body.front());
       ++column.index) {
    if (!RisesAtRandom(body, column)) continue;
    rising.push_back(column.index);
    if (std::ranges::any_of(body, [&](const Line& line) {
          return column.Field(line).value_or("").find_first_of(".:") !=
                 std::string::npos;
        })) {
      fractional.push_back(column.index);
    }
  }
  if (rising.size() == 1) return Column{rising[0], decimal_comma};
  if (fractional.size() == 1) return Column{fractional[0], decimal_comma};
  return body.front().Error(absl::StrCat(
      rising.empty() ? "no column holds rising times"
                     : absl::StrCat("columns ", absl::StrJoin(rising, " and "),
                                    " could each be the time"),
      "; choose one with `source_column`, counting from 0"));
}

}  // namespace

absl::StatusOr<Detection> DetectEvents(std::span<const Line> sample,
                                       const FormatRequest& request) {
  if (!request.Allows(Format::kEvents)) return Detection();
  constexpr size_t kEnough = 400;
  const std::span<const Line> body =
      Body(sample).first(std::min(kEnough, Body(sample).size()));
  const bool decimal_comma = HasDecimalCommas(body);
  if (request.format == Format::kAuto) {
    // Whether events are random is for the user to say.
    const bool rises = body.size() >= 20 && !request.column &&
                       (RisesAtRandom(body, {0, decimal_comma}) ||
                        RisesAtRandom(body, {1, decimal_comma}));
    if (!rises) return Detection();
    return body.front().Error(
        "this looks like a log of times; if they are those of random events "
        "give `source_format` events, or else skip them with `source_column`");
  }
  Column column{request.column.value_or(0), decimal_comma};
  if (!request.column) {
    RO_ASSIGN_OR_RETURN(column, FindColumn(body, decimal_comma));
  }
  const size_t titles = CountTitleLines(sample, [&](size_t index) {
    const std::string& text = sample[index].text;
    return column.Time(sample[index]).has_value() &&
           absl::ascii_isalpha(text[0]) ==
               absl::ascii_isalpha(body.front().text[0]);
  });
  return Detection{
      std::make_unique<EventDecoder>(column),
      absl::StrCat("event times in column ", column.index,
                   " (counting from 0), a bit from each pair of intervals"),
      titles};
}

}  // namespace readonce::entropy
