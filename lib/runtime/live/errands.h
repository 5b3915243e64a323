#pragma once

#include <functional>
#include <memory>
#include <set>

#include "runtime/live/event_loop.h"

namespace cellbed {

/// Questions to nodes that are under way at once, so that one silent node holds up no other. The
/// answers are handled on the thread that calls `run_until`.
class Errands {
 public:
  class Errand {
   public:
    virtual ~Errand() = default;

    /// Makes the call, with itself as the tag.
    virtual void start(grpc::CompletionQueue& completions) = 0;
    virtual void cancel() = 0;
    virtual void finish() = 0;
  };

  Errands();

  /// Forgets those that are not finished.
  ~Errands();

  void start(std::unique_ptr<Errand> errand);

  /// Finishes those that are answered by then.
  void run_until(RealClock::time_point deadline);
  void finish_all();

 private:
  bool finish_one(RealClock::time_point deadline);

  std::unique_ptr<grpc::CompletionQueue> completions_;
  std::set<Errand*> open_;  ///< Owned, but gRPC holds them as tags.
};

}  // namespace cellbed
