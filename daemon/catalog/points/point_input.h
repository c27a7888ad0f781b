// Reads and checks the fields that all point processes have, and joins them
// with the model's interaction into a PointProcess.
#ifndef READONCE_DAEMON_CATALOG_POINTS_POINT_INPUT_H_
#define READONCE_DAEMON_CATALOG_POINTS_POINT_INPUT_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/catalog/points/interaction.h"
#include "daemon/catalog/points/window_input.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::catalog {

// The fields that all point processes have. They point into the message.
struct PointFields {
  template <typename Message>
  explicit PointFields(const Message& message)
      : PointFields(message, DomainOf(message)) {}

  const google::protobuf::Message& model;
  WindowFields window;
  std::string domain_field;  // What comes before those fields' names.
  std::vector<double> betas;
  std::vector<std::string> beta_labels;
  std::vector<const v1::Raster*> intensities;
  const google::protobuf::RepeatedPtrField<v1::Raster>& covariates;
  std::optional<uint32_t> points;
  const v1::Matrix* given;
  std::string method;

 private:
  template <typename Message>
  static const auto& DomainOf(const Message& message) {
    if constexpr (requires { message.domain(); }) {
      return message.domain();
    } else {
      return message;
    }
  }

  template <typename Message, typename Domain>
  PointFields(const Message& message, const Domain& domain)
      : model(message),
        window(domain),
        domain_field(std::is_same_v<Message, Domain> ? "" : "domain."),
        covariates(domain.covariates()),
        points(domain.has_points() ? std::optional(domain.points())
                                   : std::nullopt),
        given(domain.has_given() ? &domain.given() : nullptr),
        method(message.method()) {
    if constexpr (requires { message.intensities(); }) {
      betas.assign(message.beta().begin(), message.beta().end());
      if (const v1::Matrix& table = message.beta_table(); betas.empty()) {
        betas.assign(table.values().begin(), table.values().end());
        beta_labels.assign(table.names().begin(), table.names().end());
      }
      for (const v1::Raster& raster : message.intensities())
        intensities.push_back(&raster);
    } else if (message.has_beta()) {
      betas = {message.beta()};
    }
  }
};

// A raster that only the statistics read. NaN is a cell with no data.
struct Covariate {
  std::string name;
  std::shared_ptr<const models::Raster> raster;
};

// A point process whose fields have all been checked.
struct PointInput {
  std::string model;  // Such as "strauss-hard".
  Window window;
  Interaction interaction;
  // This has beta 1, and the region that is sampled, with any expansion.
  models::PointProcess process;
  // The largest of the types' betas. The marking has the others' ratios to it.
  std::optional<double> beta;
  std::optional<uint32_t> points;
  bool expanded = false;
  std::string method;
  std::vector<Covariate> covariates;
  v1::Layout layout;
};

// Errors are INVALID_ARGUMENT.
absl::StatusOr<PointInput> CheckPointInput(const PointFields& fields);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_POINT_INPUT_H_
