#pragma once

#include <memory>
#include <vector>

#include "basestation/selection/delta_l_source.h"

namespace cellbed {

/// A station's own ΔL. It is read at almost every message, so this keeps what its source has said.
class OwnDeltaL {
 public:
  void configure(const Settings& settings) {
    source_ = make_delta_l_source(settings);
    learns_ = settings.learning != Learning::none;
  }

  /// `free` is from 1 to `channels`.
  double at(std::uint32_t channels, std::uint32_t free) const {
    if (known_.size() != channels) known_.assign(channels, kUnknown);
    double& value = known_[free - 1];
    if (value == kUnknown) value = source_->at(channels, free);
    return value;
  }

  void on_arrival(std::uint32_t channels, std::uint32_t free, Time now) {
    if (learns_) source_->on_arrival(channels, free, now);
  }

  void on_release(Duration held, bool has_ended) {
    if (learns_ && source_->on_release(held, has_ended)) known_.clear();
  }

 private:
  static constexpr double kUnknown = -1;

  std::unique_ptr<DeltaLSource> source_;
  bool learns_ = false;
  mutable std::vector<double> known_;  ///< One for each channel, by how many are free.
};

}  // namespace cellbed
