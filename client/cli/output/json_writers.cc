#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

#include "client/cli/output/number_lists.h"
#include "client/cli/output/writers.h"

namespace readonce::cli {
namespace {

// Writes a sample as an object.
class SampleObjects {
 public:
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
      json_.String(name->data(),
                   static_cast<rapidjson::SizeType>(name->size()));
    }
    json_.EndObject();
    text.append(buffer_.GetString(), buffer_.GetSize());
  }

 private:
  // The numbers are those of the CSV. RapidJSON's own are not always the
  // shortest.
  template <typename List>
  void AddList(const char* key, const List& list) {
    numbers_ = "[";
    AppendList(list, numbers_);
    numbers_ += ']';
    json_.Key(key);
    json_.RawValue(numbers_.data(), numbers_.size(), rapidjson::kArrayType);
  }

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

  SampleObjects objects_;
};

// The same objects in one array. A file is valid after every flush, and a pipe
// once the stream has ended, however that came about.
class JsonArrayWriter final : public Writer {
 public:
  using Writer::Writer;

  absl::Status Flush() override {
    if (!destination().can_rewrite()) return Writer::Flush();
    return destination().Write(std::exchange(pending(), ""), kClosing);
  }

  absl::Status Finish() override {
    if (begun_ && !destination().can_rewrite()) pending() += kClosing;
    return Flush();
  }

 private:
  static constexpr const char* kClosing = "\n]\n";

  void Append(const v1::Sample& sample, std::string& records) override {
    records += std::exchange(begun_, true) ? ",\n" : "[\n";
    objects_.Append(layout(), sample, records);
  }

  SampleObjects objects_;
  bool begun_ = false;
};

}  // namespace

std::unique_ptr<Writer> NewJsonlWriter(const Subject& subject,
                                       Destination& destination) {
  return std::make_unique<JsonlWriter>(subject, destination);
}

std::unique_ptr<Writer> NewJsonWriter(const Subject& subject,
                                      Destination& destination) {
  return std::make_unique<JsonArrayWriter>(subject, destination);
}

}  // namespace readonce::cli
