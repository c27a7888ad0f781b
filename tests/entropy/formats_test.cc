// Tests that each format of recorded bits is detected and decoded, and that
// ambiguous or damaged input is refused.
#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <bitset>

#include "absl/strings/escaping.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "entropy/formats/decoded_reader.h"
#include "tests/support/entropy_doubles.h"
#include "tests/support/statistics.h"

namespace readonce::testing {
namespace {

using entropy::ByteOrder;
using entropy::Format;
using ::testing::HasSubstr;

absl::StatusOr<Bytes> DecodeFile(const std::string& file,
                                 const entropy::FormatRequest& request = {},
                                 size_t read_size = 4096) {
  auto decoded =
      entropy::Decode(std::make_unique<MemoryReader>(
                          Bytes(file.begin(), file.end()), read_size),
                      request, entropy::kStreamSampleBytes, Patient());
  if (!decoded.ok()) return decoded.status();
  return ReadToEnd(*decoded->reader);
}

std::string Problem(const std::string& file,
                    const entropy::FormatRequest& request = {}) {
  return MessageOf(DecodeFile(file, request));
}

std::string Listed(const Bytes& bytes, const char* format,
                   const std::string& separator, size_t per_line) {
  std::string text;
  for (size_t i = 0; i < bytes.size(); ++i) {
    std::array<char, 32> token{};
    std::snprintf(token.data(), token.size(), format, bytes[i]);
    text += token.data() + ((i + 1) % per_line == 0 ? "\n" : separator);
  }
  return text + "\n";
}

std::string Dumped(const Bytes& bytes, const char* offset_format,
                   const char* byte_format) {
  std::string text;
  for (size_t i = 0;; i = std::min(i + 16, bytes.size())) {
    std::array<char, 32> offset{};
    std::snprintf(offset.data(), offset.size(), offset_format,
                  static_cast<unsigned>(i));
    text +=
        offset.data() + Listed({bytes.data() + i,
                                bytes.data() + std::min(i + 16, bytes.size())},
                               byte_format, "", 99);
    if (i == bytes.size()) return text;
  }
}

std::string AsText(const Bytes& bytes) { return {bytes.begin(), bytes.end()}; }

std::vector<std::string> TextEncodings(const Bytes& bytes) {
  std::string bits;
  for (const uint8_t byte : bytes) bits += std::bitset<8>(byte).to_string();
  const std::string base64 = absl::Base64Escape(AsText(bytes));
  std::string wrapped;
  for (size_t i = 0; i < base64.size(); i += 76)
    wrapped += base64.substr(i, 76) + "\n";
  return {bits,
          base64,
          wrapped,
          absl::WebSafeBase64Escape(AsText(bytes)),
          Listed(bytes, "%02x", "", 1 << 20),
          Listed(bytes, "%02X", "", 30),
          Listed(bytes, "%02x", ":", 16),
          Listed(bytes, "%02X", "-", 1 << 20),
          Listed(bytes, "%02x", "", 1),
          Listed(bytes, "0x%02X", ", ", 12),
          Listed(bytes, "0x%x", " ", 8),
          Listed(bytes, "\\x%02x", "", 1 << 20),
          Listed(bytes, "%d", "", 1),
          Listed(bytes, "%3d", ";", 10),
          Listed(bytes, "%03d", "\t", 10),
          "[" + Listed(bytes, "%d", ", ", 1 << 20) + "]",
          "unsigned char data[] = {\n" + Listed(bytes, "0x%02x,", " ", 12) +
              "};\nunsigned int data_len = 9;\n",
          Dumped(bytes, "%07o", " %03o"),
          Dumped(bytes, "%06x", " %02x"),
          Dumped(bytes, "%07d", " %3d"),
          "type: d\ncount: 9\nnumbit: 8\n" + Listed(bytes, "%10d", "", 1),
          R"({"type":"uint8","length":9,"data":[)" +
              Listed(bytes, "%d", ",", 1 << 20) + R"(],"success":true})",
          R"({"type": "string", "data": [)" +
              Listed(bytes, "\"%02x\"", ", ", 1 << 20) + "]}"};
}

std::string AsSaved(std::string text, int way) {
  if ((way & 1) != 0)
    text = "# From the generator on bench 2\n\n" + text + "\n\n# End\n";
  if ((way & 2) != 0) text = "Capture of 2026-03-01, run 7\n" + text;
  if ((way & 4) != 0) text = absl::StrReplaceAll(text, {{"\n", "\r\n"}});
  if (way / 8 < 2) return (way / 8 == 1 ? "\xef\xbb\xbf" : "") + text;
  const bool big = way / 8 == 3;
  std::string wide = way / 8 == 4 ? "" : (big ? "\xfe\xff" : "\xff\xfe");
  for (const char c : text)
    wide += big ? std::string{'\0', c} : std::string{c, '\0'};
  return wide;
}

// RapidCheck takes its seed from RC_PARAMS, which CTest sets, and prints it.
void ExpectProperty(const std::function<void()>& property) {
  EXPECT_TRUE(rc::check(property));
}

Bytes AnyCapture() {
  return SeededBytes(*rc::gen::inRange<size_t>(200, 9000),
                     std::to_string(*rc::gen::arbitrary<uint32_t>()));
}

TEST(Formats, TheSameBytesComeOutOfEveryEncodingHoweverItIsSavedOrRead) {
  ExpectProperty([] {
    const Bytes bytes = AnyCapture();
    const int way = *rc::gen::resize(100, rc::gen::inRange(0, 40));
    const size_t read_size = *rc::gen::element<size_t>(1, 7, 4096);
    for (const std::string& text : TextEncodings(bytes)) {
      const absl::StatusOr<Bytes> decoded =
          DecodeFile(AsSaved(text, way), {}, read_size);
      if (!decoded.ok() || *decoded != bytes)
        RC_FAIL(text.substr(0, 60) + ": " + decoded.status().ToString());
    }
  });
}

TEST(Formats, AFileThatGrowsKeepsItsBytes) {
  ExpectProperty([] {
    const Bytes bytes = AnyCapture();
    const Bytes start(bytes.data(), bytes.data() + *rc::gen::inRange<size_t>(
                                                       199, bytes.size()));
    for (const std::string& text : TextEncodings(start))
      RC_ASSERT(DecodeFile(text).value() == start);
  });
}

TEST(Formats, TextIsNeverTakenForRawBytes) {
  ExpectProperty([] {
    const std::string text =
        *rc::gen::container<std::string>(500, rc::gen::inRange<char>(' ', '~'));
    RC_ASSERT(DecodeFile(text).value_or(Bytes()) !=
              Bytes(text.begin(), text.end()));
  });
  EXPECT_THAT(
      Problem("It was a dark and stormy night.\nThe rain fell in torrents.\n"),
      HasSubstr("`source_format`"));
  EXPECT_THAT(
      Problem("Generator 7, firmware 2.1\n" + AsText(RandomBytes(4000))),
      HasSubstr("cut the text off"));
}

TEST(Formats, BinaryLayoutsAreToldApart) {
  Bytes bytes = RandomBytes(3000);
  bytes[0] = 0xff;  // By chance, a byte-order mark.
  bytes[1] = 0xfe;
  std::string bits;
  std::string nibbles;
  for (const uint8_t byte : bytes) {
    for (int place = 7; place >= 0; --place)
      bits += static_cast<char>(byte >> place & 1);
    nibbles += {static_cast<char>(byte >> 4), static_cast<char>(byte & 15)};
  }
  for (const std::string& file : {AsText(bytes), bits, nibbles})
    EXPECT_EQ(DecodeFile(file).value(), bytes);
  EXPECT_THAT(Problem(bits + "\x07"), HasSubstr("byte 24000"));
  EXPECT_THAT(Problem("\x1f\x8b\x08" + AsText(bytes)), HasSubstr("gzip"));
}

TEST(Formats, AmbiguousLayoutsNameTheFlagThatSettlesThem) {
  const Bytes bytes = RandomBytes(1600);
  std::string numbered = "n,value\n";
  std::string words;
  for (size_t i = 0; i < bytes.size(); ++i)
    absl::StrAppendFormat(&numbered, "%d,%d\n", i + 1, bytes[i]);
  for (size_t i = 0; i < bytes.size(); i += 2)
    absl::StrAppendFormat(&words, "%d\n", bytes[i] * 256 + bytes[i + 1]);
  EXPECT_THAT(Problem(numbered), HasSubstr("`source_column`"));
  EXPECT_EQ(DecodeFile(numbered, {Format::kAuto, 1, {}}).value(), bytes);
  EXPECT_THAT(Problem(words), HasSubstr("`source_byte_order`"));
  EXPECT_EQ(DecodeFile(words, {Format::kAuto, {}, ByteOrder::kBig}).value(),
            bytes);
  EXPECT_THAT(Problem("0000000 00 00\n*\n0000100 12 34\n"), HasSubstr("-v"));
}

TEST(Formats, DamageIsReportedWithItsLineAndNeverSkipped) {
  const Bytes bytes = RandomBytes(32'000);
  const std::string list = Listed(bytes, "%d", "", 1);
  EXPECT_THAT(Problem(list + "256\n" + list), HasSubstr("line 32002"));
  EXPECT_THAT(Problem("12\n200\nNA\n" + list), HasSubstr("line 3"));
  std::string dump = Dumped(bytes, "%06x", " %02x");
  EXPECT_THAT(Problem(dump.erase(size_t{55} * 1500, 55)),
              HasSubstr("line 1501"));
}

TEST(Formats, DecimalDigitsBecomeFairBits) {
  entropy::BitStream bits = TestBits();
  std::string digits;
  for (int i = 1; i <= 600'000; ++i) {
    digits += static_cast<char>('0' + bits.Uniform(10));
    if (i % 5 == 0) digits += i % 50 == 0 ? '\n' : ' ';
  }
  const Bytes bytes = DecodeFile(digits).value();

  EXPECT_TRUE(
      IsExact(std::vector<Outcome>(bytes.begin(), bytes.end()), EvenLaw(256)));
  EXPECT_GT(8 * bytes.size(), 3.1 * 600'000);
}

// Each byte of `bytes` as eight pairs of intervals, with a tie after each pair.
std::string EventLog(const Bytes& bytes,
                     const std::function<std::string(int, int)>& line) {
  entropy::BitStream jitter = TestBits();
  int events = 0;
  int hundredths = 0;
  std::string log = line(events++, hundredths);
  for (const uint8_t byte : bytes) {
    for (int place = 7; place >= 0; --place) {
      const int one = (byte >> place & 1) * 20;
      const int tie = 1 + static_cast<int>(jitter.Uniform(30));
      for (const int interval : {tie + one, tie + 10, tie, tie})
        log += line(events++, hundredths += interval);
    }
  }
  return log;
}

TEST(Events, EachPairOfIntervalsGivesOneBitAndTiesGiveNone) {
  const Bytes bytes = RandomBytes(100);
  const std::vector<std::function<std::string(int, int)>> layouts = {
      [](int, int t) { return absl::StrFormat("%d\n", t); },
      [](int n, int t) {
        return absl::StrFormat("%d, %.2f, 0.115\n", n, t / 100.0);
      },
      [](int n, int t) {
        return absl::StrFormat("%d, %.2f\n", t / 3 + n, t / 100.0);
      },
      [](int n, int t) {
        return absl::StrFormat("%d;%d,%02d\n", n, t / 100, t % 100);
      },
      [](int, int t) { return absl::StrFormat("%d,%02d\n", t / 100, t % 100); },
      [](int, int t) { return absl::StrFormat("%.18e\n", t * 0.01); },
      [](int, int t) {
        return absl::StrFormat("2026-03-01 10:%02d:%02d.%02d\n", t / 6000,
                               t / 100 % 60, t % 100);
      }};
  for (const auto& layout : layouts) {
    const std::string log = "Event, time\n" + EventLog(bytes, layout);
    EXPECT_EQ(DecodeFile(log, {Format::kEvents, {}, {}}).value_or(Bytes()),
              bytes)
        << layout(7, 1234);
    EXPECT_THAT(Problem(log), HasSubstr("`source_format` events"))
        << layout(7, 1234);
  }
}

TEST(Events, DoubtfulColumnsAndBackwardTimesAreRefused) {
  const Bytes bytes = RandomBytes(100);
  const std::string log = EventLog(bytes, [](int n, int t) {
    return absl::StrFormat("%d %d\n", t / 3 + n, t);
  });
  EXPECT_THAT(Problem(log, {Format::kEvents, {}, {}}),
              HasSubstr("columns 0 and 1"));
  EXPECT_EQ(DecodeFile(log, {Format::kEvents, 1, {}}).value(), bytes);
  EXPECT_THAT(Problem(log + log, {Format::kEvents, 1, {}}),
              HasSubstr("line 3202"));
}

}  // namespace
}  // namespace readonce::testing
