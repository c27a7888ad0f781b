// Hides what differs between Protobuf 3.21 and its later releases. No file
// outside this folder asks for a library's version.
#ifndef READONCE_DAEMON_VERSIONS_PROTOBUF_H_
#define READONCE_DAEMON_VERSIONS_PROTOBUF_H_

#include <span>
#include <string>

#include "absl/strings/string_view.h"
#include "google/protobuf/io/tokenizer.h"
#include "google/protobuf/stubs/common.h"
#include "google/protobuf/util/json_util.h"
#if GOOGLE_PROTOBUF_VERSION < 4022000
#include "google/protobuf/stubs/logging.h"
#endif

namespace readonce::versions {

#if GOOGLE_PROTOBUF_VERSION < 4022000
// Protobuf writes to standard error when a string is not UTF-8, but not while
// one of these lives.
using QuietProtobuf = google::protobuf::LogSilencer;
inline constexpr bool kProtobufCanBeQuiet = true;

// Receives the text parser's errors, under the method's later name.
class ErrorCollector : public google::protobuf::io::ErrorCollector {
  virtual void RecordError(int line, int column, absl::string_view text) = 0;
  void AddError(int line, int column, const std::string& text) final {
    RecordError(line, column, text);
  }
};
#else
// From release 22 on, Protobuf logs through Abseil, which a library must leave
// to the program to silence.
struct [[maybe_unused]] QuietProtobuf {};
inline constexpr bool kProtobufCanBeQuiet = false;

using ErrorCollector = google::protobuf::io::ErrorCollector;
#endif

// Makes JSON output show a field even where it is zero or empty.
inline void PrintZeros(google::protobuf::util::JsonPrintOptions& options) {
#if GOOGLE_PROTOBUF_VERSION < 5026000
  options.always_print_primitive_fields = true;
#else
  options.always_print_fields_with_no_presence = true;
#endif
}

// The line, from 0, on which the text parser found a field, or -1. `index` is
// -1 for a field that is not repeated.
template <typename ParseInfoTree>
int LineOf(const ParseInfoTree& tree,
           const google::protobuf::FieldDescriptor* field, int index) {
  if constexpr (requires { tree.GetFieldLocation(field); }) {
    const auto found = index < 0 ? tree.GetFieldLocation(field)
                                 : tree.GetFieldLocation(field, index);
    return found.ok() ? found->full.start.line : -1;
  } else {
    return tree.GetLocation(field, index).line;
  }
}

// Only in newer releases does a repeated field convert to a span by itself.
template <typename Field>
std::span<const typename Field::value_type> SpanOf(const Field& field) {
  return {field.data(), static_cast<size_t>(field.size())};
}

// Gives a repeated field `size` numbers, of which any new ones are `fill`.
template <typename Field>
void Resize(Field& field, int size, typename Field::value_type fill = {}) {
  if constexpr (requires { field.resize(size, fill); }) {
    field.resize(size, fill);
  } else {
    field.Resize(size, fill);
  }
}

}  // namespace readonce::versions

#endif  // READONCE_DAEMON_VERSIONS_PROTOBUF_H_
