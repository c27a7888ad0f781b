// Early returns for absl::Status, which this release of Abseil does not ship.
#ifndef READONCE_ENTROPY_STATUS_MACROS_H_
#define READONCE_ENTROPY_STATUS_MACROS_H_

#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

#define RO_RETURN_IF_ERROR(expression)                          \
  do {                                                          \
    if (absl::Status ro_status = (expression); !ro_status.ok()) \
      return ro_status;                                         \
  } while (false)

// NOLINTBEGIN(bugprone-macro-parentheses): `target` may be a declaration.
#define RO_JOIN_EXPANDED(a, b) a##b
#define RO_JOIN(a, b) RO_JOIN_EXPANDED(a, b)
#define RO_ASSIGN_OR_RETURN(target, expression)     \
  auto RO_JOIN(ro_result, __LINE__) = (expression); \
  if (!RO_JOIN(ro_result, __LINE__).ok())           \
    return RO_JOIN(ro_result, __LINE__).status();   \
  target = *std::move(RO_JOIN(ro_result, __LINE__))
// NOLINTEND(bugprone-macro-parentheses)

#endif  // READONCE_ENTROPY_STATUS_MACROS_H_
