#pragma once

#include <functional>
#include <utility>

#include <boost/heap/d_ary_heap.hpp>

#include "base/ids.h"
#include "base/time.h"

namespace cellbed {

/// Calls by the time when something is due for them, and then by number.
class Agenda {
 public:
  bool empty() const { return heap_.empty(); }
  Time next_time() const { return empty() ? kNever : heap_.top().first; }
  void clear() { heap_.clear(); }
  void add(Time time, CallId call) { heap_.push({time, call}); }

  CallId take_next() {
    const CallId call = heap_.top().second;
    heap_.pop();
    return call;
  }

 private:
  boost::heap::d_ary_heap<std::pair<Time, CallId>, boost::heap::arity<4>,
                          boost::heap::compare<std::greater<>>>
      heap_;
};

}  // namespace cellbed
