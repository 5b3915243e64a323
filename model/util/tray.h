#pragma once

#include <cstddef>
#include <vector>

namespace cellbed {

/// A list that is filled and emptied at every turn. Its items outlive `clear`, so that adding one
/// is a few instructions, and the caller can build it in place.
template <class T>
class Tray {
 public:
  Tray() = default;
  Tray(const Tray&) = delete;
  Tray& operator=(const Tray&) = delete;

  /// The item has whatever value it had last.
  T& add() {
    if (end_ == items_.data() + items_.size()) [[unlikely]]
      grow();
    return *end_++;
  }

  void clear() { end_ = begin(); }

  T* begin() { return items_.data(); }
  T* end() { return end_; }
  const T* begin() const { return items_.data(); }
  const T* end() const { return end_; }
  T& operator[](std::size_t index) { return items_[index]; }
  std::size_t size() const { return end_ - begin(); }
  bool empty() const { return end_ == begin(); }

 private:
  [[gnu::noinline]] void grow() {
    const std::size_t used = size();
    items_.resize(2 * used + 8);
    end_ = begin() + used;
  }

  std::vector<T> items_;
  T* end_ = items_.data();
};

}  // namespace cellbed
