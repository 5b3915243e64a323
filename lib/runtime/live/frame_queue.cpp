#include "runtime/live/frame_queue.h"

#include <cstdlib>

#include "runtime/live/codec.h"

namespace cellbed {

bool FrameQueue::push(const Message& message) {
  const auto* report = std::get_if<Report>(&message);
  if (report == nullptr) {
    encode(message, *frame().add_messages());
    return true;
  }
  report_ = *report;
  has_content_ = true;
  if (report_index_) {
    encode(message, *frame_.mutable_messages(*report_index_));
    return false;
  }
  report_index_ = frame_.messages_size();
  encode(message, *frame_.add_messages());
  return true;
}

/// To be taken for freer than we are costs a neighbour a refused reservation. To be taken for full,
/// or for the end of a chain when we are a link in one, can cost it a call.
bool FrameQueue::is_minor(const Report& before, const Report& now) {
  constexpr std::int64_t kFewChannels = 2;
  return before.free_channels > 0 && now.chain_hops == 0 &&
         std::abs(std::int64_t{now.free_channels} - before.free_channels) <= kFewChannels;
}

void FrameQueue::take(v1::Frame& out) {
  out.Swap(&frame_);
  frame_.Clear();
  report_index_.reset();
  taken_report_ = report_;
  has_content_ = has_more_than_a_report_ = false;
}

}  // namespace cellbed
