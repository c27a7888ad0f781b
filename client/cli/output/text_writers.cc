// JSON Lines and CSV.
#include <array>
#include <charconv>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "client/cli/output/writer.h"
#include "client/cli/readable_text.h"

namespace readonce::cli {
namespace {

constexpr std::array kAxes = {"x", "y", "z"};

template <typename List>
void AppendList(const List& list, std::string& text) {
  constexpr size_t kWidest =
      std::is_integral_v<typename List::value_type> ? 12 : 25;
  const size_t start = text.size();
  text.resize(start + kWidest * list.size());
  char* next = text.data() + start;
  for (const auto number : list) {
    next = std::to_chars(next, next + kWidest, number).ptr;
    *next++ = ',';
  }
  text.resize(next - text.data() - (list.empty() ? 0 : 1));
}

void AppendArray(const v1::Sample& sample, std::string& text) {
  AppendList(sample.values(), text);
  AppendList(sample.reals(), text);
}

class JsonlWriter final : public Writer {
 public:
  JsonlWriter(const v1::Layout& layout, Destination& destination)
      : Writer(destination),
        layout_(layout),
        array_start_(absl::StrCat(R"(,"shape":[)",
                                  absl::StrJoin(layout_.shape(), ","),
                                  R"(],"values":[)")) {}

 private:
  void Append(const v1::Sample& sample, std::string& records) override {
    absl::StrAppend(&records, R"({"index":)", sample.index());
    for (uint32_t axis = 0; axis < layout_.dimensions(); ++axis) {
      absl::StrAppend(&records, ",\"", kAxes[axis], "\":[");
      AppendList(Coordinates(sample, axis), records);
      records += ']';
    }
    if (layout_.marked()) {
      records += R"(,"mark":[)";
      AppendList(sample.mark(), records);
      records += ']';
    }
    if (layout_.dimensions() == 0) {
      records += array_start_;
      AppendArray(sample, records);
      records += ']';
    }
    records += "}\n";
  }

  const v1::Layout& layout_;
  const std::string array_start_;
};

// A spreadsheet would run a name that starts like a formula.
std::string CsvText(std::string text) {
  if (text.find_first_of("=+-@\t\r") == 0) text.insert(0, "'");
  if (text.find_first_of(",;\"\n\r\t") == std::string::npos) return text;
  return absl::StrCat("\"", absl::StrReplaceAll(text, {{"\"", "\"\""}}), "\"");
}

class CsvWriter final : public Writer {
 public:
  CsvWriter(const v1::Layout& layout, Destination& destination)
      : Writer(destination), layout_(layout) {}

 private:
  void Append(const v1::Sample& sample, std::string& records) override {
    if (sample.index() == 0) AppendHeader(sample, records);
    if (layout_.dimensions() == 0) {
      absl::StrAppend(
          &records, sample.index(),
          sample.values().empty() && sample.reals().empty() ? "" : ",");
      AppendArray(sample, records);
      records += '\n';
      return;
    }
    // A sample with no points keeps a row, or averages over the file would miss
    // it.
    for (int point = 0; point < std::max(sample.x_size(), 1); ++point) {
      absl::StrAppend(&records, sample.index());
      for (uint32_t axis = 0; axis < layout_.dimensions(); ++axis) {
        records += ',';
        if (!sample.x().empty())
          AppendNumber(Coordinates(sample, axis)[point], records);
      }
      if (layout_.marked()) records += ',';
      if (!sample.mark().empty()) absl::StrAppend(&records, sample.mark(point));
      records += '\n';
    }
  }

  void AppendHeader(const v1::Sample& sample, std::string& records) const {
    records += "index";
    for (uint32_t axis = 0; axis < layout_.dimensions(); ++axis)
      absl::StrAppend(&records, ",", kAxes[axis]);
    if (layout_.marked()) records += ",mark";
    for (int i = 0; i < sample.values_size() + sample.reals_size(); ++i) {
      if (i < layout_.names_size()) {
        absl::StrAppend(&records, ",", CsvText(layout_.names(i)));
      } else if (layout_.shape_size() == 2) {
        absl::StrAppend(&records, ",r", i / layout_.shape(1), "c",
                        i % layout_.shape(1));
      } else {
        absl::StrAppend(&records, ",v", i);
      }
    }
    records += '\n';
  }

  const v1::Layout& layout_;
};

}  // namespace

std::unique_ptr<Writer> NewJsonlWriter(const v1::Layout& layout,
                                       Destination& destination) {
  return std::make_unique<JsonlWriter>(layout, destination);
}

std::unique_ptr<Writer> NewCsvWriter(const v1::Layout& layout,
                                     Destination& destination) {
  return std::make_unique<CsvWriter>(layout, destination);
}

}  // namespace readonce::cli
