#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "model/ids.h"
#include "model/time.h"
#include "model/util/prefetch.h"

namespace cellbed {

/// Calls by the time when something is due for them, and then by number. It is a heap with four
/// children to a parent: half as deep as std::priority_queue, and with few branches to mispredict.
class Agenda {
 public:
  bool empty() const { return heap_.empty(); }
  Time next_time() const { return empty() ? kNever : heap_.front().first; }
  CallId next_call() const { return heap_.front().second; }
  void clear() { heap_.clear(); }

  void add(Time time, CallId call) {
    heap_.emplace_back();
    rise(heap_.size() - 1, {time, call});
  }

  CallId take_next() {
    const CallId taken = next_call();
    const Entry last = heap_.back();
    heap_.pop_back();
    if (empty()) return taken;
    // The last entry mostly belongs near the bottom, so the hole goes all the way down first.
    std::size_t hole = 0;
    for (std::size_t first = 1; first < heap_.size(); first = kWidth * hole + 1) {
      if (const std::size_t below = kWidth * first + 1; below + kWidth * kWidth <= heap_.size())
        prefetch(&heap_[below], kWidth * kWidth);
      const auto child = [&](std::size_t i) { return std::min(first + i, heap_.size() - 1); };
      const std::size_t least = earlier(earlier(first, child(1)), earlier(child(2), child(3)));
      heap_[std::exchange(hole, least)] = heap_[least];
    }
    rise(hole, last);
    return taken;
  }

 private:
  using Entry = std::pair<Time, CallId>;
  static constexpr std::size_t kWidth = 4;

  std::size_t earlier(std::size_t a, std::size_t b) const {
    if (heap_[a].first == heap_[b].first) [[unlikely]]
      return heap_[a] < heap_[b] ? a : b;
    return a + (b - a) * static_cast<std::size_t>(heap_[b].first < heap_[a].first);
  }

  void rise(std::size_t hole, Entry entry) {
    for (; hole > 0 && entry < heap_[(hole - 1) / kWidth]; hole = (hole - 1) / kWidth)
      heap_[hole] = heap_[(hole - 1) / kWidth];
    heap_[hole] = entry;
  }

  std::vector<Entry> heap_;
};

}  // namespace cellbed
