#include "daemon/service/metrics.h"

#include <prometheus/metric_family.h>
#include <prometheus/text_serializer.h>

#include <vector>

#include "absl/strings/match.h"
#include "daemon/workers/source_status.h"

namespace readonce::service {
namespace {

using prometheus::MetricType;

class Families {
 public:
  // A name that ends in _total is a counter's.
  Families& Begin(const std::string& name, const std::string& help) {
    const bool counter = absl::EndsWith(name, "_total");
    all_.push_back({"readonce_" + name,
                    help,
                    counter ? MetricType::Counter : MetricType::Gauge,
                    {}});
    return *this;
  }

  template <typename Number>
  void Add(Number value, const v1::SourceInfo* source = nullptr) {
    prometheus::ClientMetric& metric = all_.back().metric.emplace_back();
    metric.counter.value = metric.gauge.value = static_cast<double>(value);
    if (source == nullptr) return;
    metric.label = {
        {"source", source->name()},
        {"class",
         entropy::NameOf(workers::FromMessage(source->source_class()))}};
  }

  std::string Text() const {
    return prometheus::TextSerializer().Serialize(all_);
  }

 private:
  std::vector<prometheus::MetricFamily> all_;
};

}  // namespace

std::string MetricsText(const v1::GetStatusResponse& status) {
  const v1::Stats& totals = status.totals();
  Families families;
  families.Begin("samples_total", "Samples sent.").Add(totals.samples());
  families.Begin("entropy_bits_total", "Bits drawn by lanes.")
      .Add(totals.entropy_bits());
  families.Begin("steps_total", "Sweeps, the pilot's excluded.")
      .Add(totals.steps());
  families.Begin("blocks_total", "Blocks run.").Add(totals.blocks());
  families.Begin("coalescent_blocks_total", "Blocks that coalesced.")
      .Add(totals.coalescent_blocks());
  families
      .Begin("coalescent_share", "Share of all blocks so far that coalesced.")
      .Add(static_cast<double>(totals.coalescent_blocks()) /
           static_cast<double>(std::max<uint64_t>(totals.blocks(), 1)));
  families.Begin("subscribers", "Requests in progress.")
      .Add(status.subscribers());
  families.Begin("cached_models", "Calibrated models kept.")
      .Add(status.cached_models());
  families.Begin("reserved_bytes", "Memory set aside for models and lanes.")
      .Add(status.reserved_bytes());
  families.Begin("queued_bytes", "Samples that wait for their subscribers.")
      .Add(status.queued_bytes());
  families.Begin("solved_total", "Calls of Solve answered.")
      .Add(status.solved());
  families.Begin("source_healthy",
                 "1 if the source has started and not failed.");
  for (const v1::SourceStatus& source : status.sources()) {
    families.Add(source.state() == v1::SourceStatus::STATE_HEALTHY,
                 &source.source());
  }
  families.Begin("source_quarantined", "1 while the source is quarantined.");
  for (const v1::SourceStatus& source : status.sources()) {
    families.Add(source.state() == v1::SourceStatus::STATE_QUARANTINED,
                 &source.source());
  }
  families.Begin("source_bytes_total", "Tested bytes handed to lanes.");
  for (const v1::SourceStatus& source : status.sources()) {
    families.Add(source.delivered_bytes(), &source.source());
  }
  families.Begin("capture_remaining_bytes", "Unspent bytes of a capture.");
  for (const v1::SourceStatus& source : status.sources()) {
    if (source.has_remaining_bytes())
      families.Add(source.remaining_bytes(), &source.source());
  }
  return families.Text();
}

}  // namespace readonce::service
