// Sources that misbehave, through injected instructions and readers.
#include <gmock/gmock.h>

#include <atomic>
#include <future>

#include "entropy/drivers/device.h"
#include "entropy/drivers/device_class.h"
#include "entropy/source_set.h"
#include "entropy/source_spec.h"
#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

using entropy::SourceClass;
using std::chrono::milliseconds;
using ::testing::AllOf;
using ::testing::HasSubstr;

// A sound instruction until it is told to be something else.
class FakeCpu {
 public:
  enum Mode { kSound, kAllOnes, kFrequentZeros, kDry };

  entropy::Driver Driver(
      const std::string& name,
      SourceClass source_class = SourceClass::kPhysical,
      entropy::Clock::duration patience = std::chrono::hours(1)) {
    return entropy::InstructionDriver(
        {name, true, name == "RDSEED",
         [this](std::span<uint8_t> bytes) { return Execute(bytes); }},
        source_class, patience);
  }

  std::atomic<Mode> mode = kSound;
  std::atomic<uint64_t> calls = 0;

 private:
  size_t Execute(std::span<uint8_t> bytes) {
    ++calls;
    if (mode == kDry) return 0;
    const std::lock_guard lock(mutex_);
    const size_t size = std::min<size_t>(
        bytes.size(), 200);  // Then the carry flag is clear once.
    for (size_t i = 0; i < size; i += 8) {
      uint64_t word = bits_.Bits(64);
      if (mode == kAllOnes) word = ~uint64_t{0};
      if (mode == kFrequentZeros && bits_.Bernoulli(0.001)) word = 0;
      std::memcpy(&bytes[i], &word, 8);
    }
    return size;
  }

  std::mutex mutex_;
  entropy::ThreadWaiter waiter_;
  entropy::BitStream bits_{entropy::NewSeededTap(TestSeed()), waiter_};
};

// The error that ends a stream within `words`, or OK.
absl::Status Consume(entropy::BitStream& bits, uint64_t words) {
  try {
    for (uint64_t i = 0; i < words; ++i) bits.Bits(64);
    bits.ConfirmHealth();
  } catch (const entropy::Interrupted& interrupted) {
    return interrupted.status();
  }
  return absl::OkStatus();
}

entropy::BitStream StreamFrom(entropy::SourceSet& sources,
                              entropy::Waiter& waiter = Patient()) {
  return {sources.Choose({}, waiter).value().supply->NewTap(""), waiter};
}

TEST(Faults, AllOnesFailTheStartUpTest) {
  FakeCpu cpu;
  cpu.mode = FakeCpu::kAllOnes;
  entropy::SourceSet sources({cpu.Driver("RDRAND")});
  EXPECT_THAT(MessageOf(sources.Choose({}, Patient())),
              AllOf(HasSubstr("source rdrand"), HasSubstr("repetition count")));
}

TEST(Faults, AFailureLatchesAndEndsEveryStreamThatUsedTheSource) {
  FakeCpu cpu;
  entropy::SourceSet sources({cpu.Driver("RDSEED")});
  entropy::BitStream victim = StreamFrom(sources);
  entropy::BitStream bystander = StreamFrom(sources);
  ASSERT_TRUE(Consume(bystander, 10'000).ok());
  cpu.mode = FakeCpu::kFrequentZeros;
  EXPECT_THAT(MessageOf(Consume(victim, 50'000)),
              AllOf(HasSubstr("source rdseed"), HasSubstr("all zeros")));
  cpu.mode = FakeCpu::kSound;
  EXPECT_TRUE(absl::IsDataLoss(Consume(bystander, 0)));
  EXPECT_FALSE(sources.Choose({}, Patient()).ok());
  ASSERT_TRUE(sources.at(0).Retest(Patient()).ok());
  EXPECT_FALSE(Consume(bystander, 1).ok());
  entropy::BitStream newcomer = StreamFrom(sources);
  EXPECT_TRUE(Consume(newcomer, 10'000).ok());
}

// A lone stream reads ahead after a megabyte, if there is a second core.
TEST(Faults, ALongStreamRepeatsNoWordAndStillEndsAtAFault) {
  FakeCpu cpu;
  entropy::SourceSet sources({cpu.Driver("RDRAND")});
  entropy::BitStream bits = StreamFrom(sources);
  std::vector<uint64_t> words(400'000);
  for (uint64_t& word : words) word = bits.Bits(64);
  std::ranges::sort(words);
  EXPECT_EQ(std::ranges::adjacent_find(words), words.end());
  cpu.mode = FakeCpu::kAllOnes;
  const absl::Status status = [&] {
    try {
      while (bits.Bits(64) != ~uint64_t{0}) {
      }
    } catch (const entropy::Interrupted& interrupted) {
      return interrupted.status();
    }
    return absl::OkStatus();
  }();
  EXPECT_TRUE(absl::IsDataLoss(status)) << status;
}

TEST(Faults, NewStreamsMoveOnButNeverSilentlyToALowerClass) {
  FakeCpu broken;
  FakeCpu sound;
  broken.mode = FakeCpu::kAllOnes;
  entropy::SourceSet sources(
      {broken.Driver("RDSEED"),
       sound.Driver("RDRAND", SourceClass::kHardwareSeeded)});
  const auto choice = sources.Choose({}, Patient()).value();
  EXPECT_EQ(choice.source->driver().name, "rdrand");
  EXPECT_THAT(choice.warning,
              AllOf(HasSubstr("lower class"), HasSubstr("rdseed")));
  EXPECT_FALSE(sources.Choose({"", SourceClass::kPhysical}, Patient()).ok());
}

TEST(Faults, AQuarantinedSourceIsRetestedWithBackoffAndAHealthyOneIsLeftAlone) {
  FakeCpu cpu;
  cpu.mode = FakeCpu::kDry;
  entropy::SourceSet sources({cpu.Driver("RDRAND")});
  EXPECT_THAT(MessageOf(sources.Choose({}, Patient())),
              HasSubstr("10 times in a row"));
  std::atomic<int> changes = 0;
  const auto start = entropy::Clock::now();
  sources.Supervise(milliseconds(10),
                    [&](const entropy::Source&) { ++changes; });
  ASSERT_TRUE(Eventually([&] { return cpu.calls >= 60; }));
  EXPECT_GE(entropy::Clock::now() - start,
            milliseconds(10 + 20 + 40 + 80 + 160));
  cpu.mode = FakeCpu::kSound;
  ASSERT_TRUE(Eventually([&] { return changes == 2; }));
  EXPECT_TRUE(sources.AnyUsable());
  const uint64_t calls = cpu.calls;
  std::this_thread::sleep_for(milliseconds(100));
  EXPECT_EQ(cpu.calls, calls);
}

TEST(Faults, DryRdseedIsWaitedForWithoutSpinningAndStaysCancellable) {
  FakeCpu cpu;
  entropy::SourceSet sources({cpu.Driver("RDSEED")});
  entropy::ThreadWaiter waiter;
  entropy::BitStream bits = StreamFrom(sources, waiter);
  for (const bool cancel : {false, true}) {
    cpu.mode = FakeCpu::kDry;
    cpu.calls = 0;
    const auto start = entropy::Clock::now();
    auto reading = std::async([&] { return Consume(bits, 1000); });
    EXPECT_EQ(reading.wait_for(milliseconds(300)), std::future_status::timeout);
    EXPECT_LT(cpu.calls, 120 + 50 * entropy::SecondsSince(start));
    if (cancel) {
      waiter.Cancel();
    } else {
      cpu.mode = FakeCpu::kSound;
    }
    EXPECT_EQ(reading.get().code(),
              cancel ? absl::StatusCode::kCancelled : absl::StatusCode::kOk);
  }
  EXPECT_TRUE(sources.AnyUsable());
}

TEST(Faults, RdseedThatStaysDryFails) {
  FakeCpu cpu;
  cpu.mode = FakeCpu::kDry;
  entropy::SourceSet sources(
      {cpu.Driver("RDSEED", SourceClass::kPhysical, milliseconds(50))});
  EXPECT_THAT(MessageOf(sources.Choose({}, Patient())),
              HasSubstr("stayed dry"));
}

TEST(Faults, AMissingInstructionIsSaidToBeMissing) {
  entropy::SourceSet sources({entropy::InstructionDriver(
      {"RDSEED", false, true, nullptr}, SourceClass::kPhysical, {})});
  EXPECT_THAT(MessageOf(sources.Choose({}, Patient())),
              HasSubstr("this CPU does not have the RDSEED"));
}

using ReadHook =
    std::function<absl::StatusOr<size_t>(std::span<uint8_t>, entropy::Waiter&)>;

entropy::Driver FakeDevice(
    const ReadHook& read,
    entropy::Clock::duration patience = std::chrono::hours(1)) {
  struct Reader final : entropy::ByteReader {
    explicit Reader(ReadHook hook) : read(std::move(hook)) {}
    absl::StatusOr<size_t> Read(std::span<uint8_t> bytes,
                                entropy::Waiter& waiter) override {
      return read(bytes, waiter);
    }
    ReadHook read;
  };
  return {"hwrng", SourceClass::kPhysical, entropy::Driver::Access::kDevice,
          [read](const auto&, auto&) -> entropy::ReaderOr {
            return std::make_unique<Reader>(read);
          },
          patience};
}

TEST(Faults, ADeviceWithNoBackendSaysWhereToLook) {
  entropy::SourceSet sources({FakeDevice(
      [](auto, auto&) { return entropy::DeviceError("/dev/hwrng", ENODEV); })});
  EXPECT_THAT(MessageOf(sources.Choose({}, Patient())),
              AllOf(HasSubstr("No such device"), HasSubstr("rng_available")));
}

TEST(Faults, AReadThatNeverReturnsFailsTheSourceAndDoesNotHoldUpTheExit) {
  const auto release = std::make_shared<std::atomic<bool>>(false);
  const auto reads = std::make_shared<std::atomic<int>>(0);
  {
    entropy::SourceSet sources({FakeDevice(
        [release, reads](auto, auto&) {
          ++*reads;
          release->wait(false);
          return size_t{0};
        },
        milliseconds(200))});
    EXPECT_THAT(MessageOf(sources.Choose({}, Patient())), HasSubstr("stalled"));
    EXPECT_FALSE(sources.at(0).Retest(Patient()).ok());
    EXPECT_LE(*reads, 1);
  }
  *release = true;
  release->notify_all();
  EXPECT_TRUE(Eventually([&] { return release.use_count() == 1; }));
}

TEST(DeviceClass, FollowsTheGeneratorsName) {
  const auto class_of = [](const char* name, bool is_virtual) {
    return entropy::IdentifyGenerator(name, is_virtual).source_class;
  };
  EXPECT_EQ(class_of("virtio_rng.0", false), SourceClass::kKernel);
  EXPECT_EQ(class_of("", false), SourceClass::kKernel);
  EXPECT_EQ(class_of("tpm-rng-0", true), SourceClass::kKernel);
  EXPECT_EQ(class_of("tpm-rng-0", false), SourceClass::kHardwareSeeded);
  EXPECT_EQ(class_of("ChaosKey-hw-1.0-sw-1.6.7-001", true),
            SourceClass::kPhysical);
  EXPECT_EQ(class_of("jh7110-trng", false), SourceClass::kHardwareSeeded);
  for (const char* unchecked : {"3f104000.rng", "viable", "iproc-rng200"})
    EXPECT_EQ(class_of(unchecked, false), SourceClass::kHardwareSeeded);
  EXPECT_THAT(entropy::IdentifyGenerator("virtio_rng.0", true).description,
              HasSubstr("virtio_rng.0"));
}

TEST(DeviceClass, AGeneratorThatIsSwappedFailsTheRead) {
  std::string name = "ChaosKey";
  const auto identify = [&] { return entropy::IdentifyGenerator(name, true); };
  const auto reader = entropy::WhileUnchanged(
      std::make_unique<MemoryReader>(RandomBytes(64)), identify(), identify);
  Bytes bytes(8);
  EXPECT_TRUE(reader->Read(bytes, Patient()).ok());
  name = "virtio_rng.0";
  EXPECT_THAT(MessageOf(reader->Read(bytes, Patient())),
              HasSubstr("virtio_rng.0"));
}

TEST(Rates, FollowTheKindOfSource) {
  using Rate = entropy::Driver::Rate;
  const auto rate_of = [](const char* source, const char* condition = "") {
    return entropy::DriversFor({.source = source, .condition = condition})
        ->front()
        .rate();
  };
  EXPECT_EQ(rate_of(entropy::kOnArm ? "rndr" : "rdrand"), Rate::kPlentiful);
  EXPECT_EQ(rate_of(entropy::kOnArm ? "rndrrs" : "rdseed"), Rate::kLimited);
  EXPECT_EQ(rate_of("hwrng"), Rate::kLimited);
  EXPECT_EQ(rate_of("kernel", "peres"), Rate::kCostly);
}

TEST(SlowDevice, GivesEachWordToOneLaneSharesEquallyAndReadsLittleAhead) {
  const auto next = std::make_shared<std::atomic<uint64_t>>(0);
  entropy::SourceSet sources(
      {FakeDevice([next](std::span<uint8_t> bytes, entropy::Waiter&) {
        std::this_thread::sleep_for(milliseconds(2));
        const size_t size =
            std::min<size_t>(bytes.size(), 104);  // A short read.
        for (size_t i = 0; i < size; i += 8) {
          const uint64_t word = (*next)++;
          std::memcpy(&bytes[i], &word, 8);
        }
        return size;
      })});
  const auto supply = sources.Choose({}, Patient()).value().supply;
  // One lane asks for much at a time, one for little.
  const auto lane = [&](size_t appetite) {
    const auto tap = supply->NewTap("");
    std::vector<uint64_t> all;
    for (std::vector<uint64_t> words(appetite);
         all.empty() || all.back() < 6400;) {
      all.insert(all.end(), words.data(),
                 words.data() + tap->Read(words, Patient()).value());
    }
    return all;
  };
  auto greedy = std::async(std::launch::async, lane, 512);
  std::vector<uint64_t> words = lane(1);
  EXPECT_GT(words.size(), 6400 / 3);
  for (const uint64_t word : greedy.get()) words.push_back(word);
  std::sort(words.begin(), words.end());
  EXPECT_EQ(std::adjacent_find(words.begin(), words.end()), words.end());
  EXPECT_LE(*next, words.size() + 128);
}

}  // namespace
}  // namespace readonce::testing
