#pragma once

#include <vector>

#include "basestation/grants.h"

namespace cellbed {

/// Gives carriers up, to the controller or to a station that borrows. A revoked carrier takes no
/// new call; its calls retune to other channels, or are suspended until one comes, or end. Once it
/// is empty, that is stored, and then said.
class Revocations {
 public:
  Revocations(StationState& station, Grants& grants) : station_(station), grants_(grants) {}

  /// A peer has one open at most for each zone, so this replaces any earlier one.
  void on_revoke(NodeId from, Revoke revoke);

  /// To grant a carrier that the controller is revoking calls that revoke off.
  void on_grant(const Grant& grant);

  /// A later life of the peer must never get the answer to an earlier one's revoke.
  void on_link_down(NodeId peer);

  void on_retune_done(const RetuneDone& done, Context& context);
  void on_release(CallId call, Context& context);
  void on_mobiles_lost(Context& context);

  /// Gives what channels are free to the calls that have lost theirs, or are about to.
  void move_calls(Context& context);

  /// Moves calls that have overflowed onto the inner channels that are free.
  void move_back(Context& context);

  /// Answers the revokes that are done with. A drain is also answered once before that. Those
  /// answers wait until the station `is_at_rest`, so that the controller's next step races nothing.
  void answer(bool is_at_rest, Context& context);

  bool is_settled() const { return open_.empty() && suspended_.empty(); }
  std::size_t suspended_calls(Zone zone) const {
    return std::ranges::count(suspended_, zone, &Suspended::zone);
  }
  bool is_suspended(CallId call) const;

 private:
  struct OpenRevoke {
    NodeId from{};
    Revoke revoke;
    Zone zone{};
    bool is_refused = false;
    bool is_acknowledged = false;
    std::uint32_t moved = 0;
  };

  struct Suspended {
    CallId call{};
    ChannelPool::Caller caller;
    Zone zone{};  ///< Of the channel that it is to have.
  };

  bool can_clear(const Revoke& revoke, Zone zone);
  template <class Predicate>
  void call_off(Predicate is_void);
  void close_revoked_carriers();
  void move_calls_off(OpenRevoke& open, Context& context);
  void retune(ChannelPool::Slot& slot, Zone zone, std::span<const Carrier> preferred,
              Context& context);
  Channel seat(const Suspended& call, std::span<const Carrier> preferred, Context& context);

  template <class Predicate>
  void release_vacating(Predicate is_left, Cause cause, Context& context);

  StationState& station_;
  Grants& grants_;
  std::vector<OpenRevoke> open_;
  std::vector<Suspended> suspended_;  ///< The longest first.
  std::size_t vacating_ = 0;
};

}  // namespace cellbed
