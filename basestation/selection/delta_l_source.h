#pragma once

#include <memory>

#include "protocol/messages.h"

namespace cellbed {

/// Where a station gets its own ΔL from: a value of `policy.learning`.
class DeltaLSource {
 public:
  virtual ~DeltaLSource() = default;

  /// `free` is from 1 to `channels`. The result is from 0 to 1.
  virtual double at(std::uint32_t channels, std::uint32_t free) const = 0;

  /// A call that needs an outer channel has come up in the cell.
  virtual void on_arrival(std::uint32_t /*channels*/, std::uint32_t /*free*/, Time /*now*/) {}

  /// An outer channel has come free. `at` changes only when a call has ended, since at any other
  /// moment the neighbours would hear of the change in the middle of a decision.
  /// Returns whether it may have.
  virtual bool on_release(Duration /*held*/, bool /*has_ended*/) { return false; }
};

std::unique_ptr<DeltaLSource> make_delta_l_source(const Settings& settings);

}  // namespace cellbed
