// Suggests a correction for a misspelt name.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_SUGGESTION_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_SUGGESTION_H_

#include <string>
#include <vector>

namespace readonce::catalog {

// Returns "; did you mean X?" if some candidate is within two edits of `typed`,
// and else an empty string.
std::string Suggestion(const std::string& typed,
                       const std::vector<std::string>& candidates);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_SUGGESTION_H_
