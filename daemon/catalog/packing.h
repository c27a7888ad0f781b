// Puts samples into a v1::Packed, and takes them out again. Queues and receipts
// hold samples in this form, and so do the messages to a client that asks for
// it.
#ifndef READONCE_DAEMON_CATALOG_PACKING_H_
#define READONCE_DAEMON_CATALOG_PACKING_H_

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string>
#include <utility>

#include "readonce/v1/sampler.pb.h"

namespace readonce {

class Packing {
 public:
  // Where a sample begins in a Packed.
  struct Cursor {
    uint32_t sample = 0;
    size_t byte = 0;
  };

  Packing() = default;
  // `is_narrow` says that an array's integers each take one byte.
  Packing(const v1::Layout& layout, bool is_narrow)
      : dimensions_(std::min(layout.dimensions(), 3U)),
        is_marked_(layout.marked()),
        number_bytes_(dimensions_ > 0 || layout.real() ? 8
                      : is_narrow                      ? 1
                                                       : 4) {
    for (const uint32_t side : layout.shape()) elements_ *= side;
    if (dimensions_ > 0) elements_ = dimensions_ + (is_marked_ ? 1 : 0);
  }
  static bool FitsBytes(const v1::Layout& layout) {
    return layout.min_value() >= INT8_MIN && layout.max_value() <= INT8_MAX;
  }

  uint32_t number_bytes() const { return number_bytes_; }
  // An item is a point, or an element of an array.
  size_t item_bytes() const {
    return number_bytes_ * (dimensions_ > 0 ? elements_ : 1);
  }
  size_t ItemsAt(const v1::Packed& packed, Cursor at) const {
    return dimensions_ > 0 ? packed.points(static_cast<int>(at.sample))
                           : elements_;
  }
  size_t BytesAt(const v1::Packed& packed, Cursor at) const {
    return ItemsAt(packed, at) * item_bytes();
  }
  // Whether a message from elsewhere may be read.
  bool IsSound(const v1::Packed& packed) const {
    double items = dimensions_ > 0
                       ? 0
                       : 1.0 * packed.count() * static_cast<double>(elements_);
    for (const uint32_t points : packed.points()) items += points;
    return packed.number_bytes() == number_bytes_ &&
           std::cmp_equal(packed.points_size(),
                          dimensions_ > 0 ? packed.count() : 0) &&
           items * static_cast<double>(item_bytes()) ==
               static_cast<double>(packed.data().size());
  }

  // Returns false if the sample does not fit the layout, and then spoils
  // `packed`.
  [[nodiscard]] bool Add(const v1::Sample& sample, v1::Packed& packed) const {
    packed.set_count(packed.count() + 1);
    packed.set_number_bytes(number_bytes_);
    std::string& data = *packed.mutable_data();
    if (dimensions_ > 0) return AddPoints(sample, packed);
    if (std::cmp_not_equal(
            number_bytes_ == 8 ? sample.reals_size() : sample.values_size(),
            elements_))
      return false;
    if (elements_ == 0) return true;
    if (number_bytes_ > 1) {
      data.append(number_bytes_ == 8
                      ? reinterpret_cast<const char*>(sample.reals().data())
                      : reinterpret_cast<const char*>(sample.values().data()),
                  elements_ * number_bytes_);
      return true;
    }
    data.resize(data.size() + elements_);
    return Narrow(sample.values().data(), &data[data.size() - elements_],
                  elements_);
  }

  // Appends a sample to another Packed, and moves the cursor past it.
  void Move(const v1::Packed& from, Cursor& at, v1::Packed& to) const {
    const size_t bytes = BytesAt(from, at);
    to.set_count(to.count() + 1);
    to.set_number_bytes(number_bytes_);
    if (dimensions_ > 0)
      to.add_points(from.points(static_cast<int>(at.sample)));
    to.mutable_data()->append(from.data(), at.byte, bytes);
    at = {at.sample + 1, at.byte + bytes};
  }

  // Replaces `sample` by the next, and moves the cursor past it.
  void Read(const v1::Packed& packed, Cursor& at, v1::Sample& sample) const {
    sample.Clear();
    sample.set_index(packed.first_index() + at.sample);
    const size_t items = ItemsAt(packed, at);
    ReadItems(packed.data().data() + at.byte, static_cast<int>(items), sample);
    at = {at.sample + 1, at.byte + items * item_bytes()};
  }
  // Appends so many items to the sample's lists.
  void ReadItems(const char* data, int items, v1::Sample& sample) const {
    const auto column = [&]<typename Stored>(Stored /*type*/, size_t place,
                                             auto* list) {
      list->Reserve(list->size() + items);
      auto* const to = items > 0 ? list->AddNAlreadyReserved(items) : nullptr;
      for (int i = 0; i < items; ++i) {
        Stored number;
        std::memcpy(&number, data + i * item_bytes() + place * sizeof(number),
                    sizeof(number));
        // NOLINTNEXTLINE(bugprone-signed-char-misuse): it is a signed number.
        to[i] = static_cast<std::remove_pointer_t<decltype(to)>>(number);
      }
    };
    if (dimensions_ == 0) {
      if (number_bytes_ == 8)
        return column(double{}, 0, sample.mutable_reals());
      return number_bytes_ == 4 ? column(int32_t{}, 0, sample.mutable_values())
                                : column(int8_t{}, 0, sample.mutable_values());
    }
    column(double{}, 0, sample.mutable_x());
    if (dimensions_ > 1) column(double{}, 1, sample.mutable_y());
    if (dimensions_ > 2) column(double{}, 2, sample.mutable_z());
    if (is_marked_) column(double{}, dimensions_, sample.mutable_mark());
  }

 private:
  static bool Narrow(const int32_t* __restrict values, char* __restrict bytes,
                     size_t count) {
    // In groups of a fixed size, the compiler makes vector code of this.
    constexpr size_t kGroup = 16;
    uint32_t beyond = 0;
    const auto put = [&](size_t i) {
      bytes[i] = static_cast<char>(values[i]);
      beyond |= static_cast<uint32_t>(values[i]) + 128;
    };
    size_t done = 0;
    for (; done + kGroup <= count; done += kGroup) {
      for (size_t i = 0; i < kGroup; ++i) put(done + i);
    }
    for (; done < count; ++done) put(done);
    return beyond < 256;
  }

  bool AddPoints(const v1::Sample& sample, v1::Packed& packed) const {
    const int points = sample.x_size();
    packed.add_points(points);
    std::string& data = *packed.mutable_data();
    const size_t first = data.size();
    const size_t stride = item_bytes();
    data.resize(first + points * stride);
    const auto column = [&](size_t place, const auto& list) {
      if (list.size() != points) return false;
      char* to = data.data() + first + place * sizeof(double);
      for (const double number : list)
        std::memcpy(std::exchange(to, to + stride), &number, sizeof(number));
      return true;
    };
    return column(0, sample.x()) &&
           (dimensions_ < 2 || column(1, sample.y())) &&
           (dimensions_ < 3 || column(2, sample.z())) &&
           (!is_marked_ || column(dimensions_, sample.mark()));
  }

  uint32_t dimensions_ = 0;
  bool is_marked_ = false;
  uint32_t number_bytes_ = 4;
  size_t elements_ = 1;  // In an array, or in a point.
};

}  // namespace readonce

#endif  // READONCE_DAEMON_CATALOG_PACKING_H_
