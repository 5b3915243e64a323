#include "runtime/live/frame_queue.h"

#include "runtime/live/codec.h"

namespace cellbed {

bool FrameQueue::push(const Message& message) {
  if (std::holds_alternative<Report>(message)) {
    if (report_index_) {
      encode(message, *frame_.mutable_messages(*report_index_));
      return false;
    }
    report_index_ = frame_.messages_size();
  }
  encode(message, *frame().add_messages());
  return true;
}

void FrameQueue::take(v1::Frame& out) {
  out.Swap(&frame_);
  frame_.Clear();
  report_index_.reset();
  has_content_ = false;
}

}  // namespace cellbed
