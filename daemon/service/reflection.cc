#include "daemon/service/reflection.h"

#include <set>
#include <vector>

#include "absl/status/status.h"
#include "google/protobuf/descriptor.pb.h"
#include "grpc/health/v1/health.pb.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::service {
namespace {

using Question = grpc::reflection::v1alpha::ServerReflectionRequest;
using Reflection = grpc::reflection::v1alpha::ServerReflectionResponse;
using google::protobuf::FileDescriptor;

void AddWithImports(const FileDescriptor* first, Reflection& response) {
  if (first == nullptr) return;
  std::set<const FileDescriptor*> seen = {first};
  for (std::vector<const FileDescriptor*> due = {first}; !due.empty();) {
    const FileDescriptor& file = *due.back();
    due.pop_back();
    google::protobuf::FileDescriptorProto description;
    file.CopyTo(&description);
    response.mutable_file_descriptor_response()->add_file_descriptor_proto(
        description.SerializeAsString());
    for (int i = 0; i < file.dependency_count(); ++i) {
      if (seen.insert(file.dependency(i)).second)
        due.push_back(file.dependency(i));
    }
  }
}

}  // namespace

Reflection Reflect(const Question& request) {
  const auto& pool = *google::protobuf::DescriptorPool::generated_pool();
  Reflection response;
  response.set_valid_host(request.host());
  switch (request.message_request_case()) {
    case Question::kListServices:
      for (const auto* message :
           {v1::Header::descriptor(),
            grpc::health::v1::HealthCheckRequest::descriptor(),
            Question::descriptor()})
        response.mutable_list_services_response()->add_service()->set_name(
            message->file()->service(0)->full_name());
      break;
    case Question::kFileByFilename:
      AddWithImports(pool.FindFileByName(request.file_by_filename()), response);
      break;
    case Question::kFileContainingSymbol:
      AddWithImports(
          pool.FindFileContainingSymbol(request.file_containing_symbol()),
          response);
      break;
    case Question::kFileContainingExtension: {
      const auto& wanted = request.file_containing_extension();
      const auto* const type =
          pool.FindMessageTypeByName(wanted.containing_type());
      const auto* const field =
          type != nullptr
              ? pool.FindExtensionByNumber(type, wanted.extension_number())
              : nullptr;
      if (field != nullptr) AddWithImports(field->file(), response);
      break;
    }
    case Question::kAllExtensionNumbersOfType:
      if (const auto* const type = pool.FindMessageTypeByName(
              request.all_extension_numbers_of_type())) {
        std::vector<const google::protobuf::FieldDescriptor*> fields;
        pool.FindAllExtensions(type, &fields);
        auto& numbers = *response.mutable_all_extension_numbers_response();
        numbers.set_base_type_name(type->full_name());
        for (const auto* field : fields)
          numbers.add_extension_number(field->number());
      }
      break;
    case Question::MESSAGE_REQUEST_NOT_SET:
      break;
  }
  if (response.message_response_case() ==
      Reflection::MESSAGE_RESPONSE_NOT_SET) {
    response.mutable_error_response()->set_error_code(
        static_cast<int>(absl::StatusCode::kNotFound));
    response.mutable_error_response()->set_error_message("not found");
  }
  *response.mutable_original_request() = request;
  return response;
}

}  // namespace readonce::service
