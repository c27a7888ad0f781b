// Implements the functions of readonce.h that build a request field by field.
#include <algorithm>
#include <list>
#include <string>
#include <vector>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/input_rules/suggestion.h"
#include "daemon/library/c_results.h"
#include "daemon/library/field_values.h"
#include "entropy/status_macros.h"

struct readonce_fields {
  std::string title;  // For errors.
  // The model's message, or a part. Null for a named model.
  google::protobuf::Message* message = nullptr;
  std::unique_ptr<readonce::v1::SubscribeRequest> request;  // Null in a part.
  std::list<readonce_fields> parts;
};

namespace readonce::library {
namespace {

using catalog::Field;
using google::protobuf::Message;

std::vector<const Field*> FieldsOf(const readonce_fields& fields) {
  std::vector<const Field*> all;
  if (fields.message != nullptr)
    all = catalog::ParametersOf(*fields.message->GetDescriptor());
  if (fields.request == nullptr) return all;
  for (const Field* option :
       catalog::ParametersOf(*fields.request->GetDescriptor())) {
    if (option->name() != "model" && option->name() != "name")
      all.push_back(option);
  }
  return all;
}

// Suggests a known name that is close to `typed`, or else lists them all.
std::string Hint(const std::string& typed,
                 const std::vector<std::string>& known) {
  const std::string close = catalog::Suggestion(typed, known);
  return close.empty() ? "; try " + absl::StrJoin(known, ", ") : close;
}

absl::Status UnknownModel(const std::string& model) {
  return Fail(v1::Failure::REASON_UNKNOWN_MODEL, "model", "there is no model '",
              model, "'", Hint(model, catalog::ModelNames()));
}

absl::StatusOr<const Field*> FindField(const readonce_fields* fields,
                                       const char* name) {
  RO_RETURN_IF_ERROR(CheckHandle(fields));
  RO_RETURN_IF_ERROR(CheckHandle(name));
  const std::string wanted = absl::StrReplaceAll(name, {{"-", "_"}});
  const std::vector<const Field*> all = FieldsOf(*fields);
  for (const Field* field : all) {
    if (field->name() == wanted) return field;
    if (const Field* const table = catalog::TableFor(*field);
        table != nullptr && table->name() == wanted)
      return table;
  }
  if (fields->message == nullptr) return UnknownModel(fields->title);
  std::vector<std::string> known(all.size());
  std::transform(all.begin(), all.end(), known.begin(),
                 [](const Field* field) { return field->name(); });
  return Invalid("", fields->title, " has no parameter '", name, "'",
                 Hint(wanted, known));
}

Message& HolderOf(const Field& field, readonce_fields& fields) {
  return field.containing_type() == v1::SubscribeRequest::descriptor()
             ? *fields.request
             : OwnerOf(field, *fields.message);
}

}  // namespace

extern "C" {

readonce_fields* readonce_request_new(const char* model,
                                      readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<readonce_fields*> {
    RO_RETURN_IF_ERROR(CheckHandle(model));
    auto fields = std::make_unique<readonce_fields>();
    fields->title = model;
    fields->request = std::make_unique<v1::SubscribeRequest>();
    if (const Field* const kind = catalog::FindModelKind(model)) {
      fields->message = &NewMessage(*kind, *fields->request->mutable_model());
    } else if (*model != '\0') {
      fields->request->set_name(model);
    }
    return fields.release();
  });
}

void readonce_request_free(readonce_fields* request) { delete request; }

const char* readonce_field_type(const readonce_fields* fields, const char* name,
                                readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<const char*> {
    RO_ASSIGN_OR_RETURN(const Field* const field, FindField(fields, name));
    return field->message_type() != nullptr
               ? field->message_type()->name().data()
               : "";
  });
}

readonce_fields* readonce_set_numbers(readonce_fields* fields, const char* name,
                                      const double* numbers, size_t count,
                                      readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<readonce_fields*> {
    RO_ASSIGN_OR_RETURN(const Field* const field, FindField(fields, name));
    if (count > 0) RO_RETURN_IF_ERROR(CheckHandle(numbers));
    RO_RETURN_IF_ERROR(
        SetNumbers(*field, {numbers, count}, HolderOf(*field, *fields)));
    return fields;
  });
}

readonce_fields* readonce_set_texts(readonce_fields* fields, const char* name,
                                    const char* const* texts, size_t count,
                                    readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<readonce_fields*> {
    RO_ASSIGN_OR_RETURN(const Field* const field, FindField(fields, name));
    if (count != 1 &&
        !(field->is_repeated() && field->cpp_type() == Field::CPPTYPE_STRING))
      return Invalid(field->name(), "`", field->name(),
                     "` takes one text; got ", count);
    if (count > 0) RO_RETURN_IF_ERROR(CheckHandle(texts));
    Message& holder = HolderOf(*field, *fields);
    if (field->message_type() == nullptr)
      holder.GetReflection()->ClearField(&holder, field);
    for (const char* const text : std::span(texts, count)) {
      RO_RETURN_IF_ERROR(CheckHandle(text));
      RO_RETURN_IF_ERROR(SetText(*field, text, holder));
    }
    return fields;
  });
}

readonce_fields* readonce_add_part(readonce_fields* fields, const char* name,
                                   readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<readonce_fields*> {
    RO_ASSIGN_OR_RETURN(const Field* const field, FindField(fields, name));
    if (field->message_type() == nullptr)
      return Invalid(field->name(), "`", field->name(),
                     "` takes numbers or text, and has no fields of its own");
    readonce_fields& part = fields->parts.emplace_back();
    part.title = field->name();
    part.message = &NewMessage(*field, HolderOf(*field, *fields));
    return &part;
  });
}

char* readonce_request_encode(const readonce_fields* request,
                              readonce_encoding encoding, size_t* size,
                              readonce_error** error) {
  return Guarded(error, [&]() -> absl::StatusOr<char*> {
    RO_RETURN_IF_ERROR(CheckHandle(request));
    return Encode(
        request->request != nullptr ? *request->request : *request->message,
        encoding, size);
  });
}

}  // extern "C"
}  // namespace readonce::library
