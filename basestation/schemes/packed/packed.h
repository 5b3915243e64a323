#pragma once

#include <optional>

#include "basestation/schemes/granted/granted.h"
#include "model/channel_policy.h"

namespace cellbed {

/// The station's side of packing: it keeps the controller told of its calls, and leaves new ones to
/// it as the channel policy says. Without an answer, a call takes any channel that is free here.
class Packed final : public Granted {
 public:
  Packed(StationCore& core, Retunes& retunes);

  bool finds_channels() const override { return true; }
  bool take(const CallRequest& request, bool has_room, Time asked_at, Context& context) override;
  bool on_message(NodeId from, const Message& message, Context& context) override;
  void on_link_down(NodeId peer, Context& context) override;
  void end_turn(Context& context) override;

 private:
  void on_reply(const ChannelReply& reply, Context& context);
  void report_usage(Context& context);
  void ask_for_waiting_calls(Context& context);

  const Retunes& retunes_;
  ChannelPolicy policy_;
  Asks asks_;
  RequestId last_request_{};
  std::optional<Usage> reported_;
  Usage usage_;  ///< Kept for its memory.
};

}  // namespace cellbed
