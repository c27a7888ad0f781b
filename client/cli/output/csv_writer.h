// Writes samples as CSV, with a row for each point, or for each array.
#ifndef READONCE_CLIENT_CLI_OUTPUT_CSV_WRITER_H_
#define READONCE_CLIENT_CLI_OUTPUT_CSV_WRITER_H_

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "client/cli/output/number_lists.h"
#include "client/cli/output/spelled_names.h"
#include "client/cli/output/writer.h"
#include "client/cli/readable_text.h"

namespace readonce::cli {

// Escapes a text for a cell. One that starts like a formula gets a leading
// apostrophe, or a spreadsheet would run it.
inline std::string CsvText(std::string text) {
  if (text.find_first_of("=+-@\t\r") == 0) text.insert(0, "'");
  if (text.find_first_of(",;\"\n\r\t") == std::string::npos) return text;
  return absl::StrCat("\"", absl::StrReplaceAll(text, {{"\"", "\"\""}}), "\"");
}

class CsvWriter final : public Writer {
 public:
  using Writer::Writer;

 private:
  void Append(const v1::Sample& sample, std::string& records) override {
    if (sample.index() == 0) AppendHeader(sample, records);
    if (layout().dimensions() == 0) {
      absl::StrAppend(
          &records, sample.index(),
          sample.values().empty() && sample.reals().empty() ? "" : ",");
      names_.values_key() != nullptr ? AppendVertices(sample, records)
                                     : AppendList(sample.values(), records);
      AppendList(sample.reals(), records);
      if (const std::string* const name = NameOfValue(layout(), sample))
        absl::StrAppend(&records, ",", CsvText(*name));
      records += '\n';
      return;
    }
    // A sample with no points keeps a row, or averages over the file would miss
    // it.
    for (int point = 0; point < std::max(sample.x_size(), 1); ++point) {
      absl::StrAppend(&records, sample.index());
      for (uint32_t axis = 0; axis < layout().dimensions(); ++axis) {
        records += ',';
        if (!sample.x().empty())
          AppendNumber(Coordinates(sample, axis)[point], records);
      }
      if (layout().marked()) records += ',';
      if (!sample.mark().empty()) absl::StrAppend(&records, sample.mark(point));
      if (names_strata_) {
        const std::string* const name =
            point < sample.mark_size()
                ? NameOfValue(layout(), sample.mark(point))
                : nullptr;
        absl::StrAppend(&records, ",", name == nullptr ? "" : CsvText(*name));
      }
      records += '\n';
    }
  }

  void AppendVertices(const v1::Sample& sample, std::string& records) const {
    for (int i = 0; i < sample.values_size(); ++i) {
      const std::string* const name = names_.OfValue(sample.values(i));
      absl::StrAppend(&records, i == 0 ? "" : ",",
                      name == nullptr ? "" : CsvText(*name));
    }
  }

  void AppendHeader(const v1::Sample& sample, std::string& records) const {
    records += "index";
    for (uint32_t axis = 0; axis < layout().dimensions(); ++axis)
      absl::StrAppend(&records, ",", kAxes[axis]);
    if (layout().marked()) records += ",mark";
    for (int i = 0; i < sample.values_size() + sample.reals_size(); ++i) {
      if (i < std::ssize(names_.of_elements())) {
        absl::StrAppend(&records, ",", CsvText(names_.of_elements()[i]));
      } else if (i < layout().names_size()) {
        absl::StrAppend(&records, ",", CsvText(layout().names(i)));
      } else if (layout().shape_size() == 2) {
        absl::StrAppend(&records, ",r", i / layout().shape(1), "c",
                        i % layout().shape(1));
      } else if (layout().shape_size() == 3) {
        const uint32_t row = i / layout().shape(2);
        absl::StrAppend(&records, ",l", row / layout().shape(1), "r",
                        row % layout().shape(1), "c", i % layout().shape(2));
      } else {
        absl::StrAppend(&records, ",v", i);
      }
    }
    if (NameOfValue(layout(), sample) != nullptr || names_strata_)
      records += ",name";
    records += '\n';
  }

  const SpelledNames names_{subject()};
  const bool names_strata_ = layout().drawing().value_name() == "stratum" &&
                             layout().value_names_size() > 0;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_OUTPUT_CSV_WRITER_H_
