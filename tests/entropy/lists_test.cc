// Numbers in a range, the answers of web services, and status lines.
#include <gmock/gmock.h>

#include <bit>
#include <cmath>
#include <map>
#include <set>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "entropy/formats/decoded_reader.h"
#include "entropy/formats/integer_range.h"
#include "entropy/status_macros.h"
#include "tests/support/entropy_doubles.h"
#include "tests/support/statistics.h"

namespace readonce::testing {
namespace {

using ::testing::HasSubstr;

absl::StatusOr<Bytes> DecodeList(const std::string& text,
                                 const std::string& range = "",
                                 const std::string& skip = "") {
  entropy::FormatRequest request;
  if (!range.empty()) RO_RETURN_IF_ERROR(request.SetRange(range));
  if (!skip.empty()) {
    RO_ASSIGN_OR_RETURN(request.skip, entropy::LinePattern::Parse(skip));
  }
  RO_ASSIGN_OR_RETURN(
      const entropy::Decoded decoded,
      entropy::Decode(
          std::make_unique<MemoryReader>(Bytes(text.begin(), text.end())),
          request, entropy::kFileSampleBytes, Patient()));
  return ReadToEnd(*decoded.reader);
}

std::string Refusal(const std::string& text, const std::string& range = "",
                    const std::string& skip = "") {
  return MessageOf(DecodeList(text, range, skip));
}

std::string Draws(int64_t least, int64_t most, size_t count,
                  const char* separator = "\n") {
  entropy::BitStream bits = TestBits();
  const auto span = static_cast<uint64_t>(most - least);
  std::string text;
  while (count > 0) {
    const uint64_t place = bits.Bits(static_cast<int>(std::bit_width(span)));
    if (place <= span)
      absl::StrAppend(&text, least + static_cast<int64_t>(place),
                      --count > 0 ? separator : "\n");
  }
  return text;
}

TEST(IntegerRange, EachStringOfBitsComesFromAsManyValuesAsAnyOtherOfItsLength) {
  for (uint64_t size = 2; size <= 300; ++size) {
    std::map<int, std::set<uint32_t>> by_length;
    for (uint64_t value = 0; value < size; ++value) {
      // A 1 marks where the bits end.
      Bytes bytes;
      entropy::BitPacker packer;
      entropy::AddUniformValue(value, size, packer, bytes);
      packer.Add(1 << 16, 17, bytes);
      const uint32_t marked = bytes[0] << 8 | bytes[1];
      EXPECT_TRUE(
          by_length[15 - std::countr_zero(marked)].insert(marked).second);
    }
    for (const auto& [length, strings] : by_length)
      EXPECT_EQ(strings.size(), 1U << length) << size;
  }
}

TEST(IntegerRange, ListsAreNamedAndThenGiveFairBytes) {
  for (const auto& [least, most] :
       std::vector<std::pair<int64_t, int64_t>>{{1, 2},
                                                {1, 6},
                                                {10, 99},
                                                {1, 200},
                                                {-50, 50},
                                                {1, 1000},
                                                {1, 50'000},
                                                {0, INT32_MAX},
                                                {1, 999'999'999'999}}) {
    const std::string range = absl::StrCat(least, "..", most);
    const std::string list = Draws(least, most, 60'000);
    EXPECT_THAT(Refusal(list), HasSubstr(most <= 200 ? "`source_range` " + range
                                                     : "`source_range`"));
    const Bytes bytes = DecodeList(list, range).value();
    EXPECT_TRUE(
        IsExact(std::vector<Outcome>(bytes.begin(), bytes.end()), EvenLaw(256)))
        << range;
    EXPECT_GT(8.0 * bytes.size(), 0.75 * 60'000 * std::log2(most - least + 1))
        << range;

    const std::string json = R"({"result":{"random":{"data":[)" +
                             Draws(least, most, 60'000, ",") + "]}}}";
    EXPECT_THAT(Refusal(json), HasSubstr("`source_range`")) << range;
    EXPECT_EQ(DecodeList(json, range).value(), bytes) << range;
  }
}

TEST(IntegerRange, DiceMayRunOnAndWordsMayFillAll64Bits) {
  EXPECT_THAT(Refusal(Draws(1, 6, 5000, "")), HasSubstr("`source_range` 1..6"));
  EXPECT_EQ(DecodeList(Draws(1, 6, 5000, ""), "1..6").value(),
            DecodeList(Draws(1, 6, 5000), "1..6").value());
  EXPECT_EQ(
      DecodeList("18446744073709551615\n258\n", "0..18446744073709551615")
          .value(),
      (Bytes{255, 255, 255, 255, 255, 255, 255, 255, 0, 0, 0, 0, 0, 0, 1, 2}));
}

TEST(IntegerRange, AWrongRangeOrALoadedDieIsRefused) {
  EXPECT_THAT(Refusal(Draws(1, 200, 30'000), "0..200"),
              HasSubstr("`source_range` 1..200"));
  EXPECT_THAT(Refusal(Draws(1, 200, 30'000), "1..199"),
              HasSubstr("expected whole numbers in 1..199"));
  EXPECT_THAT(
      Refusal(absl::StrReplaceAll(Draws(1, 6, 30'000), {{"1\n2", "6\n2"}}),
              "1..6"),
      HasSubstr("too unevenly"));
  for (const char* bad :
       {"6", "6..1", "1..1", "a..b", "1.5..6", "0..18446744073709551616"})
    EXPECT_THAT(Refusal("1\n", bad), HasSubstr("LO..HI")) << bad;
}

TEST(IntegerRange, SortedRowsAreRefused) {
  std::string throws = Draws(1, 6, 3000, "");
  for (size_t i = 0; i < 3000; i += 5) std::sort(&throws[i], &throws[i + 5]);
  EXPECT_THAT(Refusal(throws, "1..6"), HasSubstr("sorted"));
}

TEST(IntegerRange, ReadsAsSpreadsheetsAndNumPyWriteIt) {
  const std::string list = Draws(1, 6, 3000);
  for (const char* ending : {".0\n", ".000000000000000000e+00\n"})
    EXPECT_EQ(
        DecodeList(absl::StrReplaceAll(list, {{"\n", ending}}), "1..6").value(),
        DecodeList(list, "1..6").value());
  EXPECT_THAT(Refusal("7\n" + list, "1..6"), HasSubstr("line 1 "));
  EXPECT_THAT(Refusal(list + "2.5\n", "1..6"), HasSubstr("line 3001 "));
  EXPECT_FALSE(entropy::WholeNumber("1.23457e+08"));
  EXPECT_THAT(Refusal(Draws(1, 256, 30'000)),
              HasSubstr("`source_range` 1..256"));
}

TEST(WebServices, BlobsOfBase64ReadHoweverTheyAreEscaped) {
  const Bytes bytes = RandomBytes(4000);
  const auto answer = [&](size_t begin) {
    const auto blob = [&](size_t at) {
      return absl::Base64Escape(std::string(&bytes[at], &bytes[at] + 1000));
    };
    return absl::StrCat(
        R"({"jsonrpc":"2.0","result":{"random":{"data": [")", blob(begin),
        "\",\n \"", blob(begin + 1000),
        R"("],"completionTime":"2020-01-01 10:00:00Z"},"signature":"c2lnbmVk","bitsLeft":9},"id":1})",
        "\n");
  };
  const std::string plain = answer(0) + answer(2000);
  EXPECT_EQ(DecodeList(plain).value(), bytes);
  EXPECT_EQ(
      DecodeList(absl::StrReplaceAll(
                     plain, {{"/", "\\/"}, {"+", "\\u002B"}, {"=", "\\u003d"}}))
          .value(),
      bytes);
  EXPECT_THAT(Refusal(absl::StrReplaceAll(plain, {{"/", ""}, {"+", ""}})),
              HasSubstr("not base64"));
}

TEST(WebServices, ABeaconGivesEachPulsesOutputOnce) {
  const Bytes bytes = RandomBytes(size_t{64} * 20);
  const auto hex = [&](size_t pulse) {
    return absl::BytesToHexString(
        std::string(&bytes[64 * pulse], &bytes[64 * pulse] + 64));
  };
  std::string json;
  std::string xml;
  for (size_t i = 0; i < 20; ++i) {
    const std::string previous = hex((i + 19) % 20);
    const std::string pulse = absl::StrFormat(
        "{\n \"pulse\" : {\n  \"localRandomValue\" : \"%s\",\n  \"listValues\" "
        ": [ {\"type\" : \"previous\", \"value\" : \"%s\"} ],\n  "
        "\"outputValue\" : \"%s\"\n }\n}",
        std::string(128, 'A'), previous, hex(i));
    json += i % 3 == 0 ? pulse + pulse : pulse;
    absl::StrAppendFormat(
        &xml,
        "<record><previousOutputValue>%s</previousOutputValue><outputValue>%s</"
        "outputValue><statusCode>0</statusCode></record>",
        previous, hex(i));
  }
  EXPECT_EQ(DecodeList(json).value(), bytes);
  EXPECT_EQ(DecodeList(xml).value(), bytes);
  EXPECT_THAT(
      Refusal(absl::StrReplaceAll(json, {{hex(19), hex(19).substr(1)}})),
      HasSubstr("128 hexadecimal digits"));
}

TEST(StatusLines, AreSkippedOnlyByAPattern) {
  const std::string clean = Draws(0, 255, 3000);
  const std::string noisy =
      absl::StrReplaceAll(clean, {{"\n77\n", "\n77\nCPM 23, battery 80\n"}});
  EXPECT_THAT(Refusal(noisy), HasSubstr("`source_skip`"));
  EXPECT_EQ(DecodeList(noisy, "", "^(CPM|OK) ").value(),
            DecodeList(clean).value());
  EXPECT_THAT(Refusal(noisy, "", "."), HasSubstr("none of its lines"));
  EXPECT_THAT(Refusal(noisy, "", "(CPM"), HasSubstr("grep -E"));
  EXPECT_THAT(Refusal(noisy, "", "CPM \\d+"), HasSubstr("[0-9]"));
}

}  // namespace

}  // namespace readonce::testing
