#include "runtime/live/host.h"

#include <array>
#include <utility>

#include <spdlog/spdlog.h>

#include "model/input/problems.h"
#include "runtime/live/address.h"
#include "runtime/live/codec.h"
#include "runtime/live/history_writer.h"
#include "runtime/live/http_server.h"
#include "runtime/live/links.h"
#include "runtime/live/lockstep_tally.h"
#include "runtime/live/metrics.h"
#include "runtime/live/scenario_clock.h"
#include "runtime/live/server.h"
#include "runtime/live/store.h"
#include "runtime/live/worker.h"

namespace cellbed {
namespace {

using namespace std::chrono_literals;

constexpr auto kSummaryInterval = 5s;
constexpr auto kGaugeInterval = 1s;
constexpr auto kLongestGoodbye = 500ms;

/// A generator that has fallen behind must still read its replies between calls.
constexpr int kMostTrafficStepsPerTurn = 64;

class Host final : public Links::Listener {
 public:
  Host(const HostOptions& options, const NodeMaker& make_node)
      : options_(options),
        server_(options.listen, options.tls,
                {[this] { return status(); },
                 [this](const PlansRequest& request) { return operate(request); },
                 [this](const Steering& steering) { return steer(steering); },
                 [this](const HistoryRequest& request) { return share_history(request); }}),
        store_(options.store.empty() ? nullptr
                                     : std::make_unique<Store>(
                                           options.store, options.self,
                                           options.syncs_store ? Store::Durability::power_cut
                                                               : Store::Durability::process_death)),
        archive_(options.archive.empty()
                     ? nullptr
                     : std::make_unique<HistoryArchive>(options.archive, options.self)),
        history_(archive_ ? archive_->present_file() : options.history),
        links_(options.self, options.tls, loop_, server_.completions(), *this) {
    loop_.on_stop_signal([this] { stop(); });
    const std::string address = reachable_address(options.listen, server_.port());
    node_ = make_node({options.advertise.empty() ? address : options.advertise, past_});
    spdlog::info("listening on {}{}", address, options.tls ? ", with TLS" : "");
    if (options.metrics.empty()) return;
    metrics_.emplace(options.self);
    metrics_server_.emplace(options.metrics, options.tls, metrics_handler(*metrics_));
    spdlog::info("serving /metrics on {}",
                 reachable_address(options.metrics, metrics_server_->port()));
  }

  NodeStatus run() {
    history_.witness(past_.clock);
    scenario_clock_.hear(past_.time);
    if (speedup_ && past_.has_traffic_begun) scenario_clock_.run_at(*speedup_);
    if (speedup_ && options_.resume_from) scenario_clock_.start(*options_.resume_from, *speedup_);
    const std::vector<Message> stored = store_ ? store_->load() : std::vector<Message>{};
    take_turn([&](Context& context) {
      context.record({.kind = EventKind::started});
      node_->start(stored, context);
    });
    links_.keep_to_scenario(node_->scenario());
    links_.accept_from(server_);
    if (!options_.controller.empty()) links_.dial(NodeId::controller, options_.controller);
    log_summary_later();
    if (metrics_) read_gauges();

    for (commit(); !is_done_; commit()) loop_.turn(server_.completions());
    const auto deadline = RealClock::now() + kLongestGoodbye;
    while (commit() && RealClock::now() < deadline) loop_.turn(server_.completions());
    if (failure_) throw InputError(*failure_);
    return status();
  }

 private:
  void on_link_up(NodeId peer) override {
    if (peer == NodeId::launcher) return;
    tally_.restart(peer);
    take_turn([&](Context& context) { node_->on_link_up(peer, context); });
  }

  void on_link_down(NodeId peer) override {
    if (peer == NodeId::launcher) return;
    take_turn([&](Context& context) { node_->on_link_down(peer, context); });
  }

  void on_frame(NodeId peer, const v1::Frame& frame) override {
    history_.witness(decode_time(frame.clock()));
    if (peer == NodeId::launcher) {
      if (frame.has_step()) take_step(decode_time(frame.step().time()));
      return;
    }
    // The mobiles keep the time, and a station must not be able to set theirs.
    if (options_.self != NodeId::mobiles) scenario_clock_.hear(decode_time(frame.time()));
    for (const v1::Message& wire : frame.messages()) {
      tally_.count_handled(peer);
      if (metrics_) metrics_->count_message();
      const std::optional<Message> message = decode(wire);
      if (!message) continue;
      if (spdlog::should_log(spdlog::level::trace))
        spdlog::trace("from {}: {}", name(peer), wire.ShortDebugString());
      take_turn([&](Context& context) { node_->on_message(peer, *message, context); }, peer,
                type_of(*message));
    }
  }

  void take_step(Time time) {
    scenario_clock_.hear(time);
    fire_if_due(Clock::scenario);
    tally_.count_step();
  }

  void stop() {
    if (std::exchange(is_done_, true)) return;
    spdlog::info("stopping");
    take_turn([&](Context& context) { node_->stop(context); });
  }

  /// Gives the node one input. What it sends is only queued; `commit` lets it go.
  template <class Input>
  void take_turn(Input input, NodeId from = NodeId::none, MessageType handling = {}) {
    context_.set_time(now(Clock::scenario), now(Clock::protocol));
    input(context_.turn_of(options_.self, from, handling));

    Effects& effects = context_.effects();
    for (const Effects::Write& write : effects.writes) {
      if (store_) store_->save(write.record, write.key);
    }
    for (const Event& event : effects.events) {
      history_.append(event);
      if (metrics_) metrics_->observe(event);
      if (event.kind == EventKind::traffic_began && speedup_) scenario_clock_.run_at(*speedup_);
    }
    for (const Envelope& envelope : effects.messages) {
      FrameQueue* queue = links_.queue_for(envelope.to);
      if (queue != nullptr && queue->push(envelope.message)) tally_.count_sent(envelope.to);
    }
    for (const Effects::Timer& timer : effects.timers) wake(timer.clock).due = timer.due;
    for (Effects::Job& job : effects.jobs) start_job(std::move(job.work));
    for (const Effects::Exit& exit : effects.exits) {
      if (exit.error) failure_ = exit.error;
      is_done_ = is_done_ || exit.error || !options_.stays;
    }
    // Dialling can take a link down, and so give the node another input.
    const std::vector<Effects::Dial> dials = std::move(effects.dials);
    effects.clear();
    for (const Effects::Dial& dial : dials) links_.dial(dial.peer, dial.address);
  }

  /// For lockstep a job is a message to oneself: all is not quiet until it has been handled.
  void start_job(std::function<void()> work) {
    if (!worker_) {
      worker_.emplace(server_.completions(), [this] {
        tally_.count_handled(options_.self);
        take_turn([&](Context& context) { node_->on_job_done(context); });
      });
    }
    tally_.count_sent(options_.self);
    worker_->start(std::move(work));
  }

  /// Ends a turn of the loop: the store, the history, then the frames. Returns whether frames
  /// remain.
  bool commit() {
    links_.cut_off_stragglers();
    links_.keep_to_scenario(node_->scenario());
    if (store_) store_->commit();
    history_.flush();
    FrameQueue* launcher = links_.queue_for(NodeId::launcher);
    if (launcher != nullptr && tally_.has_news()) {
      tally_.report(wake(Clock::scenario).due, *launcher->frame().mutable_tally());
    }
    if (scenario_clock_.is_running()) arm(Clock::scenario);
    // In lockstep nothing is ever lost, and a time-out could only come of a slow machine.
    if (launcher == nullptr) arm(Clock::protocol);
    return links_.flush(
        history_.clock(), scenario_clock_.now(),
        launcher == nullptr && !is_done_ ? Links::Pace::coalescing : Links::Pace::at_once);
  }

  void arm(Clock clock) {
    Wake& state = wake(clock);
    // A timer that is set too early just finds nothing due, and that is cheaper than resetting it.
    if (state.armed_for <= state.due) return;
    state.armed_for = state.due;
    const auto when =
        clock == Clock::scenario ? scenario_clock_.when(state.due) : started_ + state.due;
    state.timer.set(when, [this, clock] {
      wake(clock).armed_for = kNever;
      for (int steps = 0; steps < kMostTrafficStepsPerTurn && fire_if_due(clock);) ++steps;
    });
  }

  bool fire_if_due(Clock clock) {
    if (wake(clock).due > now(clock)) return false;
    wake(clock).due = kNever;
    take_turn([&](Context& context) { node_->on_timer(clock, context); });
    return true;
  }

  Time now(Clock clock) const {
    return clock == Clock::scenario ? scenario_clock_.now()
                                    : std::chrono::duration_cast<Time>(RealClock::now() - started_);
  }

  NodeStatus status() {
    history_.flush();  // An answer must never be ahead of the history.
    NodeStatus status = node_->status(now(Clock::protocol));
    for (const auto& [peer, is_up] : links_.peers()) {
      if (is_up) status.links.push_back(peer);
    }
    status.speedup = speedup_.value_or(0);
    return status;
  }

  PlansReply operate(const PlansRequest& request) {
    PlansReply reply;
    take_turn([&](Context& context) { reply = node_->on_operator(request, context); });
    if (store_) store_->commit();
    return reply;
  }

  SteerReply steer(const Steering& steering) {
    using Action = Steering::Action;
    history_.witness(steering.clock);
    SteerReply reply;
    if (steering.action == Action::unplug || steering.action == Action::plug) {
      links_.set_plugged(steering.action == Action::plug);
    } else if (steering.action != Action::set_speedup) {
      take_turn([&](Context& context) { reply = node_->steer(steering, context); });
    } else if (speedup_) {
      speedup_ = steering.value;
      if (scenario_clock_.is_running()) scenario_clock_.run_at(steering.value);
      wake(Clock::scenario).armed_for = kNever;
    } else {
      reply.refusal = "it does not keep the time";
    }
    return reply;
  }

  HistoryReply share_history(const HistoryRequest& request) {
    if (!archive_) return {"it was started with no --state"};
    history_.flush();
    HistoryReply reply = archive_->read(request);
    reply.clock = history_.promise();
    reply.scenario = node_->scenario();
    return reply;
  }

  void read_gauges() {
    metrics_->show(status());
    metrics_->show_peers(links_.peers());
    gauge_timer_.set(RealClock::now() + kGaugeInterval, [this] { read_gauges(); });
  }

  void log_summary_later(std::string last = "") {
    summary_timer_.set(RealClock::now() + kSummaryInterval, [this, last = std::move(last)] {
      const std::string summary = status().summary;
      if (summary != last) spdlog::info(summary);
      log_summary_later(summary);
    });
  }

  struct Wake {
    EventLoop::Timer timer;
    Time due = kNever;
    Time armed_for = kNever;
  };
  Wake& wake(Clock clock) { return wakes_.at(static_cast<std::size_t>(clock)); }

  const HostOptions& options_;
  RealClock::time_point started_ = RealClock::now();
  EventLoop loop_;
  Server server_;  ///< Outlives the links, whose last operations it drains.
  std::unique_ptr<Store> store_;
  std::unique_ptr<HistoryArchive> archive_;
  PastLives past_ = archive_ ? archive_->past() : PastLives{};
  HistoryWriter history_;
  Links links_;
  std::unique_ptr<Node> node_;
  std::optional<Worker> worker_;  ///< Goes before the node, whose job it may be doing.
  Context context_;
  std::optional<double> speedup_ = options_.speedup;
  ScenarioClock scenario_clock_;
  LockstepTally tally_;
  std::array<Wake, 2> wakes_{Wake{EventLoop::Timer(loop_)}, Wake{EventLoop::Timer(loop_)}};
  EventLoop::Timer summary_timer_{loop_};
  EventLoop::Timer gauge_timer_{loop_};
  std::optional<Metrics> metrics_;
  std::optional<HttpServer> metrics_server_;
  bool is_done_ = false;
  std::optional<std::string> failure_;
};

}  // namespace

NodeStatus host_node(const HostOptions& options, const NodeMaker& make_node) {
  return Host(options, make_node).run();
}

}  // namespace cellbed
