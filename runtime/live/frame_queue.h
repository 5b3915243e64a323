#pragma once

#include <optional>

#include "cellbed/v1/node.pb.h"
#include "model/protocol/messages.h"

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
    has_content_ = true;
    return frame_;
  }

  bool empty() const { return !has_content_; }
  bool is_full() const { return frame_.messages_size() >= kMostMessages; }

  /// Empties the queue into `out`, whose memory it keeps for reuse.
  void take(v1::Frame& out);

 private:
  v1::Frame frame_;
  std::optional<int> report_index_;
  bool has_content_ = false;
};

}  // namespace cellbed
