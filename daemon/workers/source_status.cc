#include "daemon/workers/source_status.h"

#include "daemon/catalog/failure.h"

namespace readonce::workers {
namespace {

// Returns the first field that the error's text names. The entropy layer cannot
// attach a field to an error, so its texts name first the setting that is
// wrong, or that would help.
std::string SettingAtFault(const absl::Status& status) {
  std::string first;
  Reword(status.message(), [&](const std::string& field) {
    return first.empty() ? first = field : field;
  });
  return first.empty() ? "source" : first;
}

}  // namespace

static_assert(static_cast<int>(entropy::SourceClass::kPublic) ==
                  v1::SOURCE_CLASS_PUBLIC &&
              static_cast<int>(entropy::SourceClass::kReplay) ==
                  v1::SOURCE_CLASS_REPLAY &&
              static_cast<int>(entropy::SourceClass::kPhysical) ==
                  v1::SOURCE_CLASS_PHYSICAL);

v1::SourceStatus StatusOf(const entropy::Source& source) {
  const entropy::Source::Report report = source.report();
  v1::SourceStatus status;
  v1::SourceInfo& info = *status.mutable_source();
  info.set_name(source.driver().name);
  info.set_source_class(static_cast<v1::SourceClass>(source.source_class()));
  info.mutable_notes()->Add(report.facts.notes.begin(),
                            report.facts.notes.end());
  switch (report.status.code()) {
    case absl::StatusCode::kOk:
      status.set_state(report.started ? v1::SourceStatus::STATE_HEALTHY
                                      : v1::SourceStatus::STATE_UNTESTED);
      break;
    case absl::StatusCode::kNotFound:
      status.set_state(v1::SourceStatus::STATE_ABSENT);
      break;
    case absl::StatusCode::kResourceExhausted:
      status.set_state(v1::SourceStatus::STATE_EXHAUSTED);
      break;
    default:
      status.set_state(v1::SourceStatus::STATE_QUARANTINED);
  }
  status.set_problem(std::string(report.status.message()));
  status.set_delivered_bytes(report.facts.delivered_bytes);
  if (report.facts.remaining_bytes)
    status.set_remaining_bytes(*report.facts.remaining_bytes);
  return status;
}

entropy::SourceClass FromMessage(v1::SourceClass source_class) {
  return source_class == v1::SOURCE_CLASS_UNSPECIFIED
             ? entropy::SourceClass::kPublic
             : static_cast<entropy::SourceClass>(source_class);
}

absl::Status AsEntropyError(const absl::Status& status) {
  const auto as = [&](v1::Failure::Reason reason) {
    return Fail(reason, "source", status.message());
  };
  switch (status.code()) {
    case absl::StatusCode::kOk:
    case absl::StatusCode::kCancelled:
    case absl::StatusCode::kInternal:
      return status;
    case absl::StatusCode::kInvalidArgument:
      return Invalid(SettingAtFault(status), status.message());
    case absl::StatusCode::kResourceExhausted:
      return as(v1::Failure::REASON_SOURCE_EXHAUSTED);
    case absl::StatusCode::kDataLoss:
      return as(v1::Failure::REASON_SOURCE_UNHEALTHY);
    default:
      return as(v1::Failure::REASON_SOURCE_UNAVAILABLE);
  }
}

}  // namespace readonce::workers
