#include "entropy/captures/ledger.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstdlib>
#include <thread>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "entropy/file.h"
#include "entropy/status_macros.h"

namespace readonce::entropy {
namespace {

namespace fs = std::filesystem;

constexpr const char* kLedger = "ledger";
constexpr const char* kDraft = "ledger.new";
// The lock file is empty until a ledger has been written. That tells a lost
// ledger from one that never existed.
constexpr const char* kLock = "ledger.lock";
constexpr size_t kMaxLedgerBytes = size_t{1} << 30;
// A cancelled reader still tries for the lock this long, so that it can give
// bytes back.
constexpr std::chrono::milliseconds kLockGrace(500);

// Whole words are spent, so that the words' byte order cannot matter.
uint64_t RoundUp(uint64_t bytes) { return (bytes + 7) / 8 * 8; }

bool SyncDirectory(const fs::path& path) {
  const File directory(open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  return directory.is_open() && fsync(directory.descriptor()) == 0;
}

// Creates a folder and its parents, and syncs each to disk. A folder that a
// power cut could undo would take its ledger with it.
bool CreateDurably(const fs::path& path) {
  std::error_code error;
  if (fs::exists(path, error) || path == path.root_path()) return true;
  return CreateDurably(path.parent_path()) &&
         (mkdir(path.c_str(), 0700) == 0 || errno == EEXIST) &&
         SyncDirectory(path.parent_path());
}

}  // namespace

absl::StatusOr<LedgerEntries> Ledger::Read() const {
  const fs::path path = directory_ / kLedger;
  // The lock file is looked at first, since a writer marks it only after the
  // ledger exists.
  std::error_code no_lock;
  const bool existed =
      fs::file_size(directory_ / kLock, no_lock) > 0 && !no_lock;
  const File file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.is_open() && errno == ENOENT && !existed) return LedgerEntries();

  std::string text;
  absl::StatusOr<LedgerEntries> entries =
      file.is_open() && file.ReadAll(text, kMaxLedgerBytes)
          ? ParseLedger(text)
          : absl::DataLossError("cannot be read: " + ErrorText());
  if (entries.ok()) return entries;
  return absl::FailedPreconditionError(absl::StrCat(
      "the ledger ", path.string(), " ", entries.status().message(),
      ". Without it, spent bytes could be used again: repair it, or retire "
      "its captures and give new ones another `state_dir`"));
}

absl::StatusOr<uint64_t> Ledger::Spent(const LedgerEntries& entries,
                                       const CaptureIdentity& capture) {
  uint64_t spent = 0;
  for (const auto& [id, entry] : entries) {
    if (id == capture.id) {
      spent = entry.spent;
    } else if (capture.landmarks.contains(LandmarkOfId(id)) ||
               entry.landmarks.contains(LandmarkOfId(capture.id)) ||
               std::ranges::any_of(entry.landmarks, [&](uint64_t landmark) {
                 return capture.landmarks.contains(landmark);
               })) {
      return absl::FailedPreconditionError(
          absl::StrCat(capture.name, " shares content with ", entry.name,
                       ", which is in the ledger, but starts elsewhere or is "
                       "read another way, so its spent bytes "
                       "cannot be told apart; use the original file, with the "
                       "options that it had"));
    }
  }
  return std::min(spent, capture.length);
}

absl::StatusOr<ByteRange> Ledger::Reserve(const CaptureIdentity& capture,
                                          uint64_t bytes,
                                          Waiter& waiter) const {
  ByteRange range;
  RO_RETURN_IF_ERROR(Update(
      [&](LedgerEntries& entries) -> absl::StatusOr<bool> {
        RO_ASSIGN_OR_RETURN(range.begin, Spent(entries, capture));
        range.end = std::min(range.begin + RoundUp(bytes), capture.length);
        if (range.begin == range.end) return false;
        LedgerEntry& entry = entries[capture.id];
        entry.spent = RoundUp(range.end);
        entry.length = std::max(entry.length, capture.length);
        entry.name = capture.name;
        // A grown or conditioned file has other landmarks, and the old still
        // count.
        entry.landmarks.insert(capture.landmarks.begin(),
                               capture.landmarks.end());
        return true;
      },
      waiter));
  return range;
}

absl::Status Ledger::GiveBack(const CaptureIdentity& capture, ByteRange unread,
                              Waiter& waiter) const {
  return Update(
      [&](LedgerEntries& entries) -> absl::StatusOr<bool> {
        const auto entry = entries.find(capture.id);
        if (entry == entries.end() ||
            entry->second.spent != RoundUp(unread.end)) {
          return false;
        }
        entry->second.spent = RoundUp(unread.begin);
        return true;
      },
      waiter);
}

absl::Status Ledger::Update(
    const std::function<absl::StatusOr<bool>(LedgerEntries&)>& change,
    Waiter& waiter) const {
  if (!CreateDurably(directory_)) return Unwritable(ErrorText());
  const File lock(
      open((directory_ / kLock).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0644));
  if (!lock.is_open()) return Unwritable(ErrorText());
  const auto start = Clock::now();
  while (flock(lock.descriptor(), LOCK_EX | LOCK_NB) != 0) {
    if (errno != EWOULDBLOCK) return Unwritable(ErrorText());
    if (waiter.cancelled() && Clock::now() - start > kLockGrace) {
      return absl::CancelledError("cancelled");
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }

  // Closing the file might not release the lock: a process forked meanwhile has
  // the descriptor too.
  const absl::Cleanup unlock = [&] { flock(lock.descriptor(), LOCK_UN); };

  RO_ASSIGN_OR_RETURN(LedgerEntries entries, Read());
  RO_ASSIGN_OR_RETURN(const bool changed, change(entries));
  if (!changed) return absl::OkStatus();
  RO_RETURN_IF_ERROR(Store(entries));
  if (lseek(lock.descriptor(), 0, SEEK_END) == 0 &&
      !lock.WriteAll("This folder has a ledger.\n")) {
    return Unwritable(ErrorText());
  }
  return absl::OkStatus();
}

// A crash at any instant leaves the old ledger or the new one, whole.
absl::Status Ledger::Store(const LedgerEntries& entries) const {
  const fs::path draft = directory_ / kDraft;
  const File file(
      open(draft.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644));
  if (!file.is_open() || !file.WriteAll(FormatLedger(entries)) ||
      fsync(file.descriptor()) != 0 ||
      rename(draft.c_str(), (directory_ / kLedger).c_str()) != 0 ||
      !SyncDirectory(directory_)) {
    return Unwritable(ErrorText());
  }
  return absl::OkStatus();
}

absl::Status Ledger::Unwritable(const std::string& cause) const {
  return absl::FailedPreconditionError(absl::StrCat(
      "cannot write the ledger in ", directory_.string(), ": ", cause,
      "; make that folder writable, or name the right one with `state_dir`"));
}

absl::StatusOr<fs::path> StateDirectory(const std::string& given) {
  const auto variable = [](const char* name) -> std::string {
    const char* value = secure_getenv(name);
    return value != nullptr ? value : "";
  };
  fs::path path = given;
  if (path.empty()) {
    // systemd may list several, with colons between them.
    const std::string listed = variable("STATE_DIRECTORY");
    path = listed.substr(0, listed.find(':'));
  }
  if (const fs::path xdg = variable("XDG_STATE_HOME");
      path.empty() && xdg.is_absolute()) {
    path = xdg / "readonce";
  }
  if (const fs::path home = variable("HOME"); path.empty() && !home.empty()) {
    path = home / ".local/state/readonce";
  }
  std::error_code error;
  if (!path.empty()) path = fs::absolute(path, error);
  if (path.empty() || error) {
    return absl::InvalidArgumentError(
        "there is no home folder for the ledger of spent captures; give "
        "`state_dir`");
  }
  return path;
}

}  // namespace readonce::entropy
