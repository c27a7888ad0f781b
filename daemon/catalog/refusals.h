// The wording of a refusal for want of budget, which every method shares:
//
//   method NAME: REASON, so no entropy was spent; ADVICE
#ifndef READONCE_DAEMON_CATALOG_REFUSALS_H_
#define READONCE_DAEMON_CATALOG_REFUSALS_H_

#include <span>
#include <string>

#include "absl/status/status.h"

namespace readonce::catalog {

// Such as "about 3 hours", for work in the budget's units.
std::string TimeOfWork(double work);

// `advice` is a list of changes, with commas between them.
absl::Status BeyondBudget(const std::string& method, const std::string& reason,
                          const std::string& advice);
// The same for a forecast of a sample's work, which also says what budget would
// do.
absl::Status TooSlow(const std::string& method, double work, double budget,
                     const std::string& advice);
// Such as "`budget` 4e+12 (about 17 minutes a sample)". The R package reads
// this phrase.
std::string BudgetFor(double work);

// Returns a refusal's advice on the model, without any on the budget.
std::string AdviceOf(const absl::Status& refusal);

// Rewords the refusal of a trial whose `budget` was only a part of the
// request's.
absl::Status OnAShare(const absl::Status& refusal, double budget);

// Makes one refusal of several methods', and gives the same advice only once.
// It passes over any that is OK.
absl::Status Joined(std::span<const absl::Status> refusals);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_REFUSALS_H_
