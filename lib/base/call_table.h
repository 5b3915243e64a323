#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "base/ids.h"
#include "base/invariant.h"

namespace cellbed {

/// A map from open calls. They are numbered in order and most end soon, so they sit in a ring, by
/// their numbers. The few whose place a later call takes move to a hash map.
///
/// Adding a call can move the others.
template <class T>
class CallTable {
 public:
  T* find(CallId call) {
    Seat& seat = seat_of(call);
    if (seat.call == call && seat.value) return &*seat.value;
    return call > last_displaced_ || displaced_.empty() ? nullptr : find_displaced(call);
  }

  bool contains(CallId call) { return find(call) != nullptr; }

  T& at(CallId call) {
    T* value = find(call);
    invariant(value != nullptr, "a call that is looked up is open");
    return *value;
  }

  /// Adds the call, with that value, unless it is there.
  template <class... Arguments>
  T& find_or_add(CallId call, Arguments&&... arguments) {
    if (T* value = find(call)) return *value;
    if (3 * ++size_ > 2 * (mask_ + 1)) grow();
    return clear_seat_for(call).emplace(std::forward<Arguments>(arguments)...);
  }

  void erase(CallId call) {
    if (Seat& seat = seat_of(call); seat.call == call && seat.value) {
      seat.value.reset();
      --size_;
    } else if (!displaced_.empty()) {
      size_ -= displaced_.erase(call);
    }
  }

  void clear() { *this = {}; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }

  /// In no order.
  template <class Visitor>
  void for_each(Visitor visit) const {
    for (const auto& [call, value] : ring_) {
      if (value) visit(call, *value);
    }
    for (const auto& [call, value] : displaced_) visit(call, value);
  }

  /// Those whose values are wanted, in order.
  template <class Predicate>
  std::vector<CallId> calls_where(Predicate is_wanted) const {
    std::vector<CallId> calls;
    for_each([&](CallId call, const T& value) {
      if (is_wanted(value)) calls.push_back(call);
    });
    std::ranges::sort(calls);
    return calls;
  }

  std::vector<CallId> calls() const {
    return calls_where([](const T& /*value*/) { return true; });
  }

 private:
  struct Seat {
    CallId call{};
    std::optional<T> value;
  };

  Seat& seat_of(CallId call) { return ring_[number(call) & mask_]; }

  T* find_displaced(CallId call) {
    const auto found = displaced_.find(call);
    return found == displaced_.end() ? nullptr : &found->second;
  }

  std::optional<T>& clear_seat_for(CallId call) {
    Seat& seat = seat_of(call);
    if (seat.value) displace(seat);
    seat.call = call;
    return seat.value;
  }

  void displace(Seat& seat) {
    last_displaced_ = std::max(last_displaced_, seat.call);
    displaced_.emplace(seat.call, std::move(*seat.value));
  }

  void grow() {
    std::vector<Seat> smaller = std::exchange(ring_, std::vector<Seat>(2 * ring_.size()));
    mask_ = ring_.size() - 1;
    for (Seat& seat : smaller) {
      if (seat.value) seat_of(seat.call) = std::move(seat);
    }
  }

  static constexpr std::size_t kFirstSize = 8;

  std::vector<Seat> ring_ = std::vector<Seat>(kFirstSize);  ///< Its size is a power of two.
  std::size_t mask_ = kFirstSize - 1;
  std::size_t size_ = 0;
  CallId last_displaced_{};  ///< No later call is in the hash map.
  absl::flat_hash_map<CallId, T> displaced_;
};

}  // namespace cellbed
