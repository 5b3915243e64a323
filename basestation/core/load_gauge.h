#pragma once

#include <algorithm>
#include <optional>

#include "base/time.h"
#include "model/zones.h"

namespace cellbed {

/// A station's own measure of its cell's load, from nothing but the calls that it sees. Older calls
/// count for ever less, so it follows a load that changes.
class LoadGauge {
 public:
  /// `memory` is roughly how many calls it remembers.
  explicit LoadGauge(double memory) : keep_(1 - 1 / std::max(2.0, memory)) {}

  void on_arrival(Zone zone, Time now) {
    if (last_arrival_) {
      seconds_ = keep_ * seconds_ + to_seconds(now - *last_arrival_);
      for (double& calls : calls_.each) calls *= keep_;
      ++calls_[zone];
    }
    last_arrival_ = now;
  }

  /// A channel has come free. A call that has only moved will end elsewhere, but the time that it
  /// has spent here was time in which it could have ended.
  void on_release(Duration held, bool has_ended) {
    held_seconds_ += to_seconds(held);
    if (!has_ended) return;
    held_seconds_ *= keep_;
    endings_ = keep_ * (endings_ + 1);
  }

  /// Zero until it has seen a few calls end.
  double holding_seconds() const { return endings_ < kLeastCalls ? 0 : held_seconds_ / endings_; }

  bool has_estimate() const { return seconds_ > 0 && holding_seconds() > 0; }
  double erlangs(Zone zone) const {
    return has_estimate() ? calls_[zone] / seconds_ * holding_seconds() : 0;
  }

 private:
  static constexpr double kLeastCalls = 1;

  double keep_;
  std::optional<Time> last_arrival_;
  double seconds_ = 0;
  ByZone<double> calls_;
  double held_seconds_ = 0;
  double endings_ = 0;
};

}  // namespace cellbed
