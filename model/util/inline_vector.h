#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>

namespace cellbed {

/// A short list that never allocates, so that messages which carry one stay cheap to copy.
template <class T, std::size_t Capacity>
class InlineVector {
 public:
  InlineVector() = default;
  InlineVector(std::initializer_list<T> items) {
    for (const T& item : items) push_back(item);
  }

  void push_back(const T& item) {
    items_.at(size_) = item;
    ++size_;
  }

  /// Keeps the order of the rest.
  void erase(const T* item) {
    std::move(item + 1, end(), items_.begin() + (item - begin()));
    --size_;
  }

  void clear() { size_ = 0; }

  const T* begin() const { return items_.data(); }
  const T* end() const { return items_.data() + size_; }
  const T& front() const { return items_.front(); }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  bool full() const { return size_ == Capacity; }
  bool contains(const T& item) const { return std::find(begin(), end(), item) != end(); }

  friend bool operator==(const InlineVector& a, const InlineVector& b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end());
  }

 private:
  static_assert(Capacity <= UINT16_MAX);

  std::uint16_t size_ = 0;
  std::array<T, Capacity> items_{};
};

}  // namespace cellbed
