#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "basestation/core/station_core.h"

namespace cellbed {

/// Moves calls between the station's own channels. A call keeps its old channel until its mobile
/// says that it has left. One for which there is no new channel is suspended until there is.
class Retunes {
 public:
  explicit Retunes(StationCore& core) : core_(core) {}

  /// Moves the slot's call to a channel of the zone, on one of the `preferred` carriers if it can.
  void retune(ChannelPool::Slot& slot, Zone zone, std::span<const Carrier> preferred,
              Context& context);

  /// Gives what channels are free to the suspended calls.
  void resume(Context& context);

  /// Moves calls that have overflowed onto the inner channels that are free.
  void move_back(Context& context);

  void on_done(const RetuneDone& done, Context& context);
  void on_release(CallId call, Context& context);
  void on_mobiles_lost(Context& context);

  bool are_under_way() const { return vacating_ > 0; }
  bool has_suspended() const { return !suspended_.empty(); }
  bool is_suspended(CallId call) const {
    return std::ranges::count(suspended_, call, &Suspended::call) > 0;
  }
  std::size_t suspended_calls(Zone zone) const {
    return std::ranges::count(suspended_, zone, &Suspended::zone);
  }

 private:
  struct Suspended {
    CallId call{};
    ChannelPool::Caller caller;
    Zone zone{};  ///< Of the channel that it is to have.
  };

  Channel seat(const Suspended& call, std::span<const Carrier> preferred, Context& context);

  template <class Predicate>
  void release_vacating(Predicate is_left, Cause cause, Context& context);

  StationCore& core_;
  std::vector<Suspended> suspended_;  ///< The longest first.
  std::size_t vacating_ = 0;
};

}  // namespace cellbed
