#include "basestation/selection/loss_estimators.h"

#include <algorithm>
#include <cmath>

namespace cellbed {
namespace {

/// Old windows fade, so that the estimates follow a load that changes.
constexpr double kKeptOfEachWindow = 1 - 1e-4;

/// A busy station with a long horizon skips some windows, to keep an arrival cheap.
constexpr std::size_t kMostOpenWindows = 16;

}  // namespace

void WindowTally::add(std::size_t free, double lost) {
  if (free >= windows_.size()) {
    windows_.resize(free + 1);
    lost_.resize(free + 1);
  }
  windows_[free] = kKeptOfEachWindow * windows_[free] + 1;
  lost_[free] = kKeptOfEachWindow * lost_[free] + lost;
}

std::vector<double> WindowTally::means() const {
  std::vector<double> means(windows_.size() + 1);
  for (std::size_t free = windows_.size(); free-- > 0;)
    means[free] = windows_[free] > 0 ? lost_[free] / windows_[free] : means[free + 1];
  return means;
}

void RatioEstimator::on_arrival(const Sighting& sighting) {
  for (; !open_.empty() && open_.front().end < sighting.now; open_.pop_front())
    closed_.add(open_.front().free, static_cast<double>(lost_ - open_.front().lost_before));
  if (sighting.free == 0) ++lost_;
  // The window starts from what the call leaves free.
  open_.push_back({sighting.now + sighting.horizon, std::max(sighting.free, 1U) - 1, lost_});
}

void ConcurrentEstimator::on_arrival(const Sighting& sighting) {
  for (; !open_.empty() && open_.front().end < sighting.now; open_.pop_front())
    close(open_.front());

  // Number each state's calls from 1. Those with the same number end together in all states.
  const double chance =
      -std::expm1(-to_seconds(sighting.now - last_arrival_) / to_seconds(sighting.holding_time));
  last_arrival_ = sighting.now;
  std::vector<std::uint32_t> ended_among{0};
  for (Window& window : open_) {
    while (ended_among.size() <= window.channels)
      ended_among.push_back(ended_among.back() + (random_.uniform() < chance ? 1 : 0));
    for (std::size_t state = 0; state < window.busy.size(); ++state) {
      std::uint32_t& busy = window.busy[state];
      busy -= ended_among[busy];
      ++(busy == window.channels ? window.lost[state] : busy);
    }
  }

  if (open_.size() == kMostOpenWindows) return;
  Window& window = open_.emplace_back(Window{sighting.now + sighting.horizon, sighting.channels});
  for (std::uint32_t free = 0; free <= sighting.channels; ++free)
    window.busy.push_back(sighting.channels - free);
  window.lost.resize(window.busy.size());
}

void ConcurrentEstimator::close(const Window& window) {
  for (std::size_t free = 0; free < window.lost.size(); ++free)
    closed_.add(free, window.lost[free]);
}

}  // namespace cellbed
