// The model hybrid: the product of several point processes' interactions.
#include <algorithm>
#include <vector>

#include "daemon/catalog/failure.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "daemon/catalog/points/interaction.h"
#include "daemon/models/points/saturation.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// Each part is asked about every pair.
constexpr int kMostParts = 64;

absl::Status CheckIsBare(const google::protobuf::Message& part) {
  std::vector<const Field*> fields;
  part.GetReflection()->ListFields(part, &fields);
  for (const Field* field : fields) {
    if (v1::Domain::descriptor()->FindFieldByName(field->name()) != nullptr ||
        v1::Hybrid::descriptor()->FindFieldByName(field->name()) != nullptr)
      return absl::InvalidArgumentError(absl::StrCat(
          field->name(), " is for the hybrid as a whole; move it there"));
    if (field->containing_type() == v1::Hardcore::descriptor() &&
        field->name() != "radius")
      return absl::InvalidArgumentError(absl::StrCat(
          field->name(), " is for the model hardcore alone; leave it out"));
  }
  return absl::OkStatus();
}

absl::Status Multiply(const google::protobuf::Message& message,
                      const std::string& title,
                      const models::Region::Shape& shape,
                      Interaction& product) {
  RO_RETURN_IF_ERROR(CheckIsBare(message));
  RO_ASSIGN_OR_RETURN(Interaction part, AnyInteractionOf(message, shape));
  if (part.types() > product.types()) {
    std::swap(part.pairs, product.pairs);
    std::swap(part.type_names, product.type_names);
  }
  if (product.type_names.empty()) product.type_names = part.type_names;
  if ((part.types() > 1 && part.types() != product.types()) ||
      (!part.type_names.empty() && part.type_names != product.type_names))
    return absl::InvalidArgumentError(
        "its types are not those of the other parts; give them all alike");
  for (size_t i = 0; i < product.pairs.size(); ++i)
    product.pairs[i] = product.pairs[i] * part.pairs[part.types() > 1 ? i : 0];
  product.attractions.insert(product.attractions.end(),
                             part.attractions.begin(), part.attractions.end());
  for (models::PatternStatistic& statistic : part.statistics) {
    statistic.name = absl::StrCat(title, ".", statistic.name);
    product.statistics.push_back(std::move(statistic));
  }
  product.terms.insert(product.terms.end(), part.terms.begin(),
                       part.terms.end());
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Interaction> InteractionOf(const v1::Hybrid& message,
                                          const models::Region::Shape& shape) {
  Interaction product{.advice = "lower beta, weaken a part"};
  std::vector<const Field*> fields;
  v1::Hybrid::GetReflection()->ListFields(message, &fields);
  int parts = 0;
  for (const Field* field : fields) {
    if (!IsModel(*field)) continue;
    for (int i = 0; i < v1::Hybrid::GetReflection()->FieldSize(message, field);
         ++i) {
      const google::protobuf::Message& part =
          v1::Hybrid::GetReflection()->GetRepeatedMessage(message, field, i);
      if (const absl::Status status = Multiply(
              part, absl::StrCat(field->name(), ".", i), shape, product);
          !status.ok())
        return Invalid(field->name(), "the part ", DashedName(*field), ": ",
                       InPlainWords(status.message()));
      if (++parts > kMostParts)
        return Invalid(field->name(), "a hybrid may have at most ", kMostParts,
                       " parts; merge some");
    }
  }
  if (parts == 0)
    return Invalid(
        "hardcore",
        "a hybrid needs one part at least, such as `hardcore` 'radius: 0.1'");
  // The sweep asks the terms in turn, and a saturation's answer is the
  // cheapest.
  std::ranges::stable_partition(product.terms, [](const auto& term) {
    return term->kind() == models::Saturation::kKind;
  });
  return product;
}

}  // namespace readonce::catalog
