#include "controller/replanning/replanner.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <cellbed/erlang.h>
#include <fmt/core.h>

#include "base/text.h"

namespace cellbed {
namespace {

constexpr std::size_t kLongestWait = 5;
constexpr double kErrorsToBeat = 1.5;

/// Measured loads are too rough to repay a full search.
constexpr double kReplanningEffort = 0.2;

}  // namespace

Replanner::Replanner(const Scenario& scenario, const Conflicts& conflicts, const Plan& first_plan,
                     Ledger& ledger)
    : scenario_(scenario),
      settings_(scenario.policy.trfa),

      transition_(scenario, conflicts, ledger),
      estimator_(scenario, scenario.traffic.first_loads()),
      plans_{{.scenario = ledger.fingerprint(),
              .number = 1,
              .loads = scenario.traffic.first_loads(),
              .plan = first_plan}},
      planner_(scenario.network) {}

void Replanner::start(std::span<const Record> stored, Context& context) {
  const std::uint64_t fingerprint = current().scenario;
  std::deque<StoredPlan> plans;
  for (const Record& record : stored) {
    const auto* plan = std::get_if<StoredPlan>(&record);
    if (plan == nullptr) continue;
    if (plan->scenario != fingerprint || plan->plan.size() != scenario_.network.size()) {
      context.fail("the store holds the plans of another scenario; name another --store");
      return;
    }
    plans.push_back(*plan);
  }
  if (plans.empty()) {
    context.store(current());
  } else {
    std::ranges::sort(plans, {}, &StoredPlan::number);
    plans_ = std::move(plans);
    estimator_ = {scenario_, current().loads};
    now_ = current().at;
  }
  transition_.aim_at(current().plan, context);
}

void Replanner::on_message(CellId cell, const Message& message, Context& context) {
  if (const auto* reply = std::get_if<RevokeReply>(&message)) {
    transition_.on_reply(cell, *reply, context);
  } else if (const auto* report = std::get_if<LoadReport>(&message)) {
    on_report(cell, *report, context);
  }
}

void Replanner::on_report(CellId cell, const LoadReport& report, Context& context) {
  now_ = std::max(now_, report.at);
  // A station holds its report back while it drains.
  const auto is_heard = [&](CellId other) {
    return transition_.reaches(other) && !transition_.is_draining(other);
  };
  const LoadEstimator::News news = estimator_.add(cell, report, is_heard);
  if (news == LoadEstimator::News::new_loads) windows_to_wait_ = next_wait_ = 0;
  if (is_planning_ || current().reason == PlanReason::restored) return;

  if (settings_.trigger == TrfaSettings::Trigger::timetable) {
    const Traffic& traffic = scenario_.traffic;
    const std::size_t period = traffic.period_at(now_);
    if (period > traffic.period_at(current().at))
      plan_again(PlanReason::timetable, traffic.periods[period].erlangs, context);
    return;
  }
  if (news == LoadEstimator::News::none) return;
  if (windows_to_wait_ > 0) {
    --windows_to_wait_;
  } else if (estimator_.share_that_found_it_full() > settings_.blocking) {
    windows_to_wait_ = std::exchange(next_wait_, std::min(kLongestWait, 2 * next_wait_ + 1));
    plan_again(PlanReason::degradation, estimator_.loads(), context);
  }
}

void Replanner::plan_again(PlanReason reason, const Loads& loads, Context& context) {
  is_planning_ = true;
  proposal_ = {.number = current().number,
               .at = now_,
               .reason = reason,
               .loads = loads,
               .plan = current().plan};
  PlanRequest request = PlanRequest::of(scenario_);
  request.max_changes = settings_.max_changes;
  request.effort = kReplanningEffort;
  request.wants_bound = false;
  context.start_job([this, request] {
    proposal_.plan = planner_.replan(proposal_.loads, proposal_.plan, request).plan;
  });
}

void Replanner::on_job_done(Context& context) {
  is_planning_ = false;

  const bool is_worth_it =
      proposal_.reason != PlanReason::degradation || is_clearly_better(proposal_);
  // An operator may have restored a plan meanwhile.
  if (is_worth_it && proposal_.number == current().number) adopt(std::move(proposal_), context);
  if (std::exchange(is_asked_to_plan_, false))
    plan_again(PlanReason::requested, estimator_.loads(), context);
}

/// A plan is fitted to the errors in the measured loads too, so it must save more than those could.
bool Replanner::is_clearly_better(const StoredPlan& plan) const {
  const std::size_t width = scenario_.spectrum.channels_per_carrier;
  double saving = 0;
  double variance = 0;
  for (std::size_t i = 0; i < plan.plan.size(); ++i) {
    const auto saving_at = [&](double load) {
      return load * (erlang_b(load, current().plan[i].size() * width) -
                     erlang_b(load, plan.plan[i].size() * width));
    };
    const double load = plan.loads[i];
    const double error = std::min(load, estimator_.error_of(id_at<CellId>(i)));
    saving += saving_at(load);
    variance += std::pow((saving_at(load + error) - saving_at(load - error)) / 2, 2);
  }
  const double lost = blocking_of(current().plan, plan.loads) * total_of(plan.loads);
  return saving > std::max(settings_.hysteresis * lost, kErrorsToBeat * std::sqrt(variance));
}

void Replanner::adopt(StoredPlan plan, Context& context) {
  plan.scenario = current().scenario;
  plan.number = current().number + 1;
  context.store(plan);
  context.record({.kind = EventKind::replanned, .count = plan.number});
  if (plans_.size() == StoredPlan::kMostKept) plans_.pop_front();
  plans_.push_back(std::move(plan));
  transition_.aim_at(current().plan, context);
}

std::optional<PlansReply> Replanner::on_operator(const PlansRequest& request, Context& context) {
  PlansReply reply;
  const auto chosen = std::ranges::find(plans_, request.number, &StoredPlan::number);
  if (request.action == PlansRequest::Action::replan) {
    is_asked_to_plan_ = is_planning_;
    if (!is_planning_) plan_again(PlanReason::requested, estimator_.loads(), context);
  } else if (request.action != PlansRequest::Action::list && chosen == plans_.end()) {
    reply.refusal = fmt::format("it has no plan {}, only {} to {}", request.number,
                                plans_.front().number, current().number);
  } else if (request.action == PlansRequest::Action::show) {
    reply.shown = chosen->plan;
  } else if (request.action == PlansRequest::Action::restore) {
    is_asked_to_plan_ = false;
    adopt({.at = now_,
           .reason = PlanReason::restored,
           .loads = estimator_.loads(),
           .plan = chosen->plan},
          context);
  }

  const Plan* before = &plans_.front().plan;
  for (const StoredPlan& plan : plans_) {
    reply.plans.push_back({plan.number, plan.at, plan.reason, blocking_of(plan.plan, plan.loads),
                           blocking_of(plan.plan, estimator_.loads()),
                           changes_between(*before, plan.plan).all});
    before = &plan.plan;
  }
  reply.is_planning = is_planning_;
  reply.cells_changing = transition_.cells_left();
  return reply;
}

double Replanner::blocking_of(const Plan& plan, const Loads& loads) const {
  return PlanningProblem::blocking_of(plan, loads, scenario_.spectrum);
}

std::string Replanner::summary() const {
  std::string text = fmt::format("plan {}", current().number);
  if (transition_.cells_left() > 0)
    text += fmt::format(", with {} yet to change", counted(transition_.cells_left(), "cell"));
  return is_planning_ ? text + "; planning again" : text;
}

Duration report_interval(const Scenario& scenario) {
  if (scenario.policy.plan != PlanPolicy::trfa) return {};
  Duration::rep interval = scenario.policy.trfa.window.count();
  if (scenario.policy.trfa.trigger == TrfaSettings::Trigger::timetable) {
    // The reports are the controller's clock, so some must come as each period begins.
    for (const Period& period : scenario.traffic.periods)
      interval = std::gcd(interval, period.start.count());
  }
  return Duration{interval};
}

}  // namespace cellbed
