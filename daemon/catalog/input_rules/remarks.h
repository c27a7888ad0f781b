// Notes and warnings that tell users how their input was read. Anything that
// could affect the law of the samples is a warning.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_REMARKS_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_REMARKS_H_

#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "daemon/catalog/failure.h"

namespace readonce::catalog {

struct Remarks {
  std::vector<std::string> notes;
  std::vector<std::string> warnings;

  // These two join their arguments into one text, as absl::StrCat() does.
  void Note(const auto&... parts) { notes.push_back(absl::StrCat(parts...)); }
  void Warn(const auto&... parts) {
    warnings.push_back(absl::StrCat(parts...));
  }

  void Add(const Remarks& more, const std::string& before_each = "") {
    for (const std::string& note : more.notes)
      notes.push_back(before_each + note);
    for (const std::string& warning : more.warnings)
      warnings.push_back(before_each + warning);
  }
};

// Appends `warnings` to the message of a refusal. A warning often explains the
// refusal, and a refused request has no header to carry it.
inline absl::Status WithWarnings(const absl::Status& refusal,
                                 const std::vector<std::string>& warnings) {
  if (warnings.empty() || refusal.ok() || absl::IsCancelled(refusal))
    return refusal;
  return WithContext("", refusal,
                     "; warning: " + absl::StrJoin(warnings, "; warning: "));
}

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_REMARKS_H_
