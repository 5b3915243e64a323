#include "testbed/observer/timeline.h"

#include <algorithm>

namespace cellbed {
namespace {

constexpr std::size_t kMostStretches = 120;

Timeline::Stretch joined(const Timeline::Stretch& earlier, Timeline::Stretch later) {
  later.start = earlier.start;
  later.offered += earlier.offered;
  later.blocked += earlier.blocked;
  later.connected += earlier.connected;
  later.handoffs += earlier.handoffs;
  later.setup_total += earlier.setup_total;
  later.setup_longest = std::max(earlier.setup_longest, later.setup_longest);
  return later;
}

}  // namespace

void Timeline::close() {
  closed_.push_back(open_);
  if (closed_.size() == kMostStretches) {
    for (std::size_t i = 0; i < kMostStretches / 2; ++i)
      closed_[i] = joined(closed_[2 * i], closed_[2 * i + 1]);
    closed_.resize(kMostStretches / 2);
    length_ *= 2;
  }
  open_ = {open_.end, open_.end + length_};
}

std::vector<Timeline::Stretch> Timeline::stretches() const {
  std::vector<Stretch> all = closed_;
  all.push_back(open_);
  return all;
}

}  // namespace cellbed
