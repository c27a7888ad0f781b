// Writes each sample as a JSON object: one to a line (jsonl), or all in one
// array (json).
#ifndef READONCE_CLIENT_CLI_OUTPUT_JSON_WRITERS_H_
#define READONCE_CLIENT_CLI_OUTPUT_JSON_WRITERS_H_

#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

#include "client/cli/output/json_text.h"
#include "client/cli/output/number_lists.h"
#include "client/cli/output/spelled_names.h"
#include "client/cli/output/writer.h"

namespace readonce::cli {

// Writes a sample as an object.
class SampleObjects {
 public:
  explicit SampleObjects(const Subject& subject) : names_(subject) {}

  void Append(const v1::Layout& layout, const v1::Sample& sample,
              std::string& text) {
    buffer_.Clear();
    json_.Reset(buffer_);
    json_.StartObject();
    json_.Key("index");
    json_.Uint64(sample.index());
    for (uint32_t axis = 0; axis < layout.dimensions(); ++axis)
      AddList(kAxes[axis], Coordinates(sample, axis));
    if (layout.marked()) AddList("mark", sample.mark());
    if (layout.dimensions() == 0) {
      AddList("shape", layout.shape());
      layout.real() ? AddList("values", sample.reals())
                    : AddList("values", sample.values());
    }
    if (const std::string* const name = NameOfValue(layout, sample)) {
      json_.Key("name");
      AddName(name);
    }
    if (!names_.of_elements().empty()) {
      AddNames("names", names_.of_elements().size(),
               [&](size_t i) { return &names_.of_elements()[i]; });
    }
    if (names_.values_key() != nullptr) {
      AddNames(names_.values_key(), sample.values_size(),
               [&](size_t i) { return names_.OfValue(sample.values(i)); });
    }
    json_.EndObject();
    text.append(buffer_.GetString(), buffer_.GetSize());
  }

 private:
  // Numbers are formatted as in CSV, since RapidJSON's own form is not always
  // the shortest.
  template <typename List>
  void AddList(const char* key, const List& list) {
    numbers_ = "[";
    AppendList(list, numbers_);
    numbers_ += ']';
    json_.Key(key);
    json_.RawValue(numbers_.data(), numbers_.size(), rapidjson::kArrayType);
  }

  template <typename NameAt>
  void AddNames(const char* key, size_t count, NameAt name_at) {
    json_.Key(key);
    json_.StartArray();
    for (size_t i = 0; i < count; ++i) AddName(name_at(i));
    json_.EndArray();
  }

  void AddName(const std::string* name) {
    name == nullptr
        ? json_.Null()
        : json_.String(name->data(),
                       static_cast<rapidjson::SizeType>(name->size()));
  }

  const SpelledNames names_;
  rapidjson::StringBuffer buffer_;
  rapidjson::Writer<rapidjson::StringBuffer> json_;
  std::string numbers_;
};

class JsonlWriter final : public Writer {
 public:
  using Writer::Writer;

 private:
  void Append(const v1::Sample& sample, std::string& records) override {
    objects_.Append(layout(), sample, records);
    records += '\n';
  }

  SampleObjects objects_{subject()};
};

class JsonArrayWriter final : public JsonListWriter {
 public:
  JsonArrayWriter(const Subject& subject, Destination& destination)
      : JsonListWriter(subject, destination, "[\n", "\n]\n") {}

 private:
  void Append(const v1::Sample& sample, std::string& records) override {
    BeginItem(records);
    objects_.Append(layout(), sample, records);
  }

  SampleObjects objects_{subject()};
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_OUTPUT_JSON_WRITERS_H_
