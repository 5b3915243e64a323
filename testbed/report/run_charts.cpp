#include "testbed/report/run_charts.h"

#include <algorithm>

#include <cellbed/erlang.h>
#include <fmt/core.h>

#include "testbed/report/summary.h"

namespace cellbed {
namespace {

using namespace std::chrono_literals;
using Stretch = Timeline::Stretch;
using Style = LinePlot::Style;

/// The interval of the first few calls would squash the rest of the chart.
constexpr double kWidestIntervalShown = 0.1;

double ratio_of(std::uint64_t part, std::uint64_t whole) {
  return static_cast<double>(part) / static_cast<double>(whole);
}

class Charts {
 public:
  Charts(const Scenario& scenario, const Figures& figures, std::span<const Action> actions)
      : scenario_(scenario),
        stretches_(figures.timeline),
        end_(figures.scenario_time),
        unit_(end_ > 3h     ? Duration(1h)
              : end_ > 3min ? Duration(1min)
                            : Duration(1s)) {
    // A stretch that has only begun has too few calls for a rate.
    if (stretches_.size() > 1 && 2 * length_of(stretches_.back()) < length_of(stretches_.front()))
      stretches_ = stretches_.first(stretches_.size() - 1);
    for (const Fault& fault : scenario.faults) mark(fault.at, std::string(name(fault.kind)));
    for (const Time at : figures.replans) mark(at, "new plan");
    for (const Action& action : actions) mark(std::min(action.at, end_), describe(action));
    for (const auto& [at, node] : figures.restarts) mark(at, name(node) + " is back");
    std::ranges::stable_sort(marks_, {}, &LinePlot::Tick::x);
  }

  LinePlot blocking(const Yardsticks& yardsticks, bool is_bound_valid) const {
    LinePlot::Series overall{"so far, with interval", {}, Style::band};
    for (const Stretch& stretch : stretches_) {
      const auto [low, high] = stretch.interval;
      if (stretch.overall && high - low < kWidestIntervalShown)
        overall.samples.push_back(
            {x_of(stretch.end), 100 * *stretch.overall, {100 * low, 100 * high}});
    }
    LinePlot plot =
        chart("Blocking", "% of calls",
              {overall, series("at the time", Style::faint, [](const Stretch& stretch) {
                 return 100 * ratio_of(stretch.blocked, stretch.blocked + stretch.connected);
               })});
    if (!yardsticks.fixed.empty()) {
      plot.series.push_back(
          series("fixed assignment", Style::reference, [&](const Stretch& stretch) {
            return 100 * yardsticks.fixed[scenario_.traffic.periods.empty()
                                              ? 0
                                              : scenario_.traffic.period_at(stretch.start)];
          }));
    }
    if (yardsticks.bound)
      plot.series.push_back(series(is_bound_valid ? "lower bound" : "bound, if undisturbed",
                                   Style::reference,
                                   [&](const Stretch&) { return 100 * *yardsticks.bound; }));
    return plot;
  }

  LinePlot load() const {
    const auto erlangs = [&](std::uint64_t calls, const Stretch& stretch) {
      return ratio_of(calls, scenario_.network.size()) *
             to_seconds(scenario_.traffic.holding_time) / to_seconds(length_of(stretch));
    };
    return chart("Load", "Erlangs a cell",
                 {series("offered", Style::line,
                         [&](const Stretch& stretch) { return erlangs(stretch.offered, stretch); }),
                  series("admitted", Style::faint, [&](const Stretch& stretch) {
                    return erlangs(stretch.connected, stretch);
                  })});
  }

  LinePlot handoffs() const {
    return chart("Induced handoffs", "for each call",
                 {series("", Style::line, [](const Stretch& stretch) {
                   return ratio_of(stretch.handoffs, stretch.offered);
                 })});
  }

  LinePlot setup() const {
    return chart("Set-up time", "milliseconds",
                 {series("mean", Style::line,
                         [](const Stretch& stretch) {
                           return ratio_of(stretch.setup_total.count(), stretch.connected) / 1000;
                         }),
                  series("longest", Style::faint, [](const Stretch& stretch) {
                    return 1000 * to_seconds(stretch.setup_longest);
                  })});
  }

 private:
  static Duration length_of(const Stretch& stretch) { return stretch.end - stretch.start; }
  double x_of(Time time) const { return to_seconds(time) / to_seconds(unit_); }

  void mark(Time at, std::string label) {
    if (at <= end_) marks_.push_back({x_of(at), std::move(label)});
  }

  template <class Measure>
  LinePlot::Series series(const char* label, Style style, Measure measure) const {
    LinePlot::Series result{label, {}, style};
    for (const Stretch& stretch : stretches_) {
      if (const double y = measure(stretch); std::isfinite(y))
        result.samples.push_back({x_of(stretch.end), y, {y, y}});
    }
    return result;
  }

  LinePlot chart(const char* title, const char* y_label,
                 std::vector<LinePlot::Series> curves) const {
    const char* unit = unit_ == 1h ? "hours" : unit_ == 1min ? "minutes" : "seconds";
    return {title, fmt::format("scenario {}", unit), y_label, {}, std::move(curves), marks_, false};
  }

  const Scenario& scenario_;
  std::span<const Stretch> stretches_;
  Time end_;
  Duration unit_;
  std::vector<LinePlot::Tick> marks_;
};

}  // namespace

Yardsticks::Yardsticks(const Scenario& scenario, const Plan& first_plan,
                       std::optional<double> lower_bound)
    : bound(lower_bound) {
  const Traffic& traffic = scenario.traffic;
  if (scenario.spectrum.inner_carriers > 0 || scenario.mobility.model != Mobility::Model::none ||
      scenario.policy.guard_channels > 0 || traffic.bursts || !traffic.trace.empty())
    return;
  for (const Loads& loads : traffic.loads()) {
    double lost = 0;
    for (std::size_t i = 0; i < loads.size(); ++i)
      lost += loads[i] *
              erlang_b(loads[i], first_plan[i].size() * scenario.spectrum.channels_per_carrier);
    fixed.push_back(lost / total_of(loads));
  }
}

std::vector<LinePlot> run_charts(const Scenario& scenario, const Figures& figures,
                                 const Yardsticks& yardsticks, std::span<const Action> actions) {
  const Charts charts(scenario, figures, actions);
  return {charts.blocking(yardsticks,
                          bound_after({yardsticks.bound}, actions, figures).blocking.has_value()),
          charts.load(), charts.handoffs(), charts.setup()};
}

}  // namespace cellbed
