#pragma once

#include <chrono>
#include <functional>
#include <memory>

namespace grpc {
class CompletionQueue;
}  // namespace grpc

namespace cellbed {

using RealClock = std::chrono::steady_clock;

/// The tag of a gRPC operation.
class Completion {
 public:
  virtual void complete(bool ok) = 0;

 protected:
  ~Completion() = default;
};

/// Shuts the queue down, and completes what is left in it. Nothing may start a new operation.
void drain(grpc::CompletionQueue& completions);

/// A Boost.Asio loop for timers and signals, which also takes gRPC's completions. It does both on
/// the caller's thread: handing each message from a gRPC thread to an Asio thread would cost more
/// in context switches than all of a station's own work.
class EventLoop {
 public:
  /// Destroying it cancels it.
  class Timer {
   public:
    explicit Timer(EventLoop& loop);
    ~Timer();

    /// Replaces what was set before.
    void set(RealClock::time_point due, std::function<void()> action);
    void cancel();

   private:
    struct State;
    std::shared_ptr<State> state_;
  };

  EventLoop();
  ~EventLoop();

  /// Calls `action` on each SIGINT and SIGTERM.
  void on_stop_signal(std::function<void()> action);

  /// Waits a short while at most, and runs whatever is ready.
  void turn(grpc::CompletionQueue& completions);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace cellbed
