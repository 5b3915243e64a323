#include "runtime/live/event_loop.h"

#include <algorithm>
#include <csignal>
#include <optional>
#include <set>
#include <utility>

#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>
#include <grpcpp/completion_queue.h>

namespace cellbed {
namespace {

namespace asio = boost::asio;
using namespace std::chrono_literals;

/// The thread sleeps inside gRPC, so this is how long a signal can go unnoticed, and how late a
/// paced Report can be.
constexpr RealClock::duration kLongestSleep = 250ms;

/// Keeps a flood of messages from starving the timers.
constexpr int kMostCompletionsPerTurn = 512;

using DueTimes = std::multiset<RealClock::time_point>;

}  // namespace

void drain(grpc::CompletionQueue& completions) {
  completions.Shutdown();
  void* tag = nullptr;
  for (bool ok = false; completions.Next(&tag, &ok);) static_cast<Completion*>(tag)->complete(ok);
}

struct EventLoop::State {
  asio::io_context io{1};
  asio::executor_work_guard<asio::io_context::executor_type> keep_running{io.get_executor()};
  std::optional<asio::signal_set> signals;
  RealClock::time_point last_poll;
  DueTimes due_times;  ///< Asio does not say when its next timer is due.

  void await_signal(std::function<void()> action) {
    signals->async_wait([this, action = std::move(action)](const auto& error, int /*signal*/) {
      if (error) return;
      action();
      await_signal(action);
    });
  }
};

struct EventLoop::Timer::State {
  EventLoop::State& loop;
  asio::steady_timer timer{loop.io};
  std::optional<DueTimes::iterator> due;
  std::uint64_t setting = 0;  ///< Asio cannot cancel a timer whose handler is queued already.

  void forget() {
    ++setting;
    if (due) loop.due_times.erase(*due);
    due.reset();
  }
};

EventLoop::Timer::Timer(EventLoop& loop) : state_(new State{.loop = *loop.state_}) {}

EventLoop::Timer::~Timer() { state_->forget(); }

void EventLoop::Timer::set(RealClock::time_point due, std::function<void()> action) {
  state_->forget();
  state_->due = state_->loop.due_times.insert(due);
  state_->timer.expires_at(due);
  state_->timer.async_wait([weak = std::weak_ptr(state_), setting = state_->setting,
                            action = std::move(action)](const auto& /*error*/) {
    const auto state = weak.lock();
    if (!state || state->setting != setting) return;
    state->forget();
    action();
  });
}

void EventLoop::Timer::cancel() { state_->forget(); }

EventLoop::EventLoop() : state_(std::make_unique<State>()) {}

EventLoop::~EventLoop() = default;

void EventLoop::on_stop_signal(std::function<void()> action) {
  state_->signals.emplace(state_->io, SIGINT, SIGTERM);
  state_->await_signal(std::move(action));
}

void EventLoop::turn(grpc::CompletionQueue& completions) {
  RealClock::time_point asio_due = state_->last_poll + kLongestSleep;
  if (!state_->due_times.empty()) asio_due = std::min(asio_due, *state_->due_times.begin());
  const auto sleep = std::chrono::nanoseconds(asio_due - RealClock::now());

  // gRPC rounds a deadline up to a whole millisecond. Only the infinite past means "do not wait".
  const gpr_timespec at_once = gpr_inf_past(GPR_CLOCK_MONOTONIC);
  gpr_timespec deadline = sleep <= 0s
                              ? at_once
                              : gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC),
                                             gpr_time_from_nanos(sleep.count(), GPR_TIMESPAN));
  void* tag = nullptr;
  bool ok = false;
  for (int taken = 0; taken < kMostCompletionsPerTurn; ++taken, deadline = at_once) {
    if (completions.AsyncNext(&tag, &ok, deadline) != grpc::CompletionQueue::GOT_EVENT) break;
    static_cast<Completion*>(tag)->complete(ok);
  }

  if (const auto now = RealClock::now(); now >= asio_due) {
    state_->last_poll = now;
    state_->io.poll();
  }
}

}  // namespace cellbed
