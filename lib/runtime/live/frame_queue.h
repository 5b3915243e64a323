#pragma once

#include <optional>

#include "cellbed/v1/node.pb.h"
#include "protocol/messages.h"

namespace cellbed {

/// What waits to be written to one peer. gRPC allows one write at a time, so all that gathers
/// during one goes out together as the next frame.
class FrameQueue {
 public:
  /// A peer this far behind is cut off, and starts afresh when it is back.
  static constexpr int kMostMessages = 16'384;

  /// Returns false if the message only replaced a Report that was still queued.
  bool push(const Message& message);

  /// For the fields beside the messages.
  v1::Frame& frame() {
    has_content_ = has_more_than_a_report_ = true;
    return frame_;
  }

  bool empty() const { return !has_content_; }

  /// Whether all that it has is a Report that differs little from the last one taken.
  bool has_only_minor_news() const {
    return has_content_ && !has_more_than_a_report_ && is_minor(taken_report_, report_);
  }

  bool is_full() const { return frame_.messages_size() >= kMostMessages; }

  /// Empties the queue into `out`, whose memory it keeps for reuse.
  void take(v1::Frame& out);

 private:
  static bool is_minor(const Report& before, const Report& now);

  v1::Frame frame_;
  std::optional<int> report_index_;
  Report report_;        ///< The latest that was pushed,
  Report taken_report_;  ///< and that was taken.
  bool has_content_ = false;
  bool has_more_than_a_report_ = false;
};

}  // namespace cellbed
