#pragma once

#include <functional>
#include <memory>

#include "runtime/live/event_loop.h"

namespace cellbed {

/// Does a node's jobs on a thread of its own, so that the loop goes on meanwhile.
class Worker {
 public:
  /// `on_done` is called from the loop that takes the queue's completions, which is also where an
  /// exception from a job comes out.
  Worker(grpc::CompletionQueue& completions, std::function<void()> on_done);

  /// Waits for the job in hand, and does not report it.
  ~Worker();

  void start(std::function<void()> job);

 private:
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace cellbed
