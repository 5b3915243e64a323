#include "runtime/live/worker.h"

#include <exception>
#include <utility>

#include <boost/asio/post.hpp>
#include <boost/asio/thread_pool.hpp>
#include <grpcpp/alarm.h>

namespace cellbed {

struct Worker::State {
  /// The loop sleeps in gRPC's queue, and an alarm is the one way to wake it. This owns itself,
  /// since the queue may be drained after the worker has gone.
  struct Notice final : Completion {
    explicit Notice(std::weak_ptr<State> worker) : state(std::move(worker)) {}

    void complete(bool /*ok*/) override {
      const std::unique_ptr<Notice> self(this);
      const auto worker = state.lock();
      if (!worker) return;
      if (failure) std::rethrow_exception(failure);
      worker->on_done();
    }

    std::weak_ptr<State> state;
    std::exception_ptr failure;
    std::shared_ptr<grpc::Alarm> alarm = std::make_shared<grpc::Alarm>();
  };

  State(grpc::CompletionQueue& queue, std::function<void()> action)
      : completions(queue), on_done(std::move(action)) {}

  grpc::CompletionQueue& completions;
  std::function<void()> on_done;
  boost::asio::thread_pool thread{1};
};

Worker::Worker(grpc::CompletionQueue& completions, std::function<void()> on_done)
    : state_(std::make_shared<State>(completions, std::move(on_done))) {}

Worker::~Worker() { state_->thread.join(); }

void Worker::start(std::function<void()> job) {
  auto* notice = new State::Notice(state_);
  // The notice can be gone before Set returns, so the thread shares the alarm.
  boost::asio::post(state_->thread, [job = std::move(job), notice, alarm = notice->alarm,
                                     completions = &state_->completions] {
    try {
      job();
    } catch (...) {
      notice->failure = std::current_exception();
    }
    alarm->Set(completions, gpr_inf_past(GPR_CLOCK_MONOTONIC), static_cast<Completion*>(notice));
  });
}

}  // namespace cellbed
