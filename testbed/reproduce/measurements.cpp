#include "testbed/reproduce/measurements.h"

#include <algorithm>

#include <absl/strings/str_split.h>
#include <fmt/format.h>

#include "base/text.h"
#include "planning/first_plan.h"
#include "testbed/analyze/models.h"
#include "testbed/plan/plan_day.h"
#include "testbed/report/summary.h"
#include "testbed/stages/simulated/simulation.h"

namespace cellbed {
namespace {

using Command = Measure::Command;

LoadedScenario scenario_of(const Measure& measure) {
  return load_scenario(ScenarioSource::from_file(measure.scenario, set_flags(measure.assignments)));
}

std::string model_key_of(const Measure& measure) {
  return measure.field.substr(0, measure.field.find('.'));
}

/// Of an analysis, only the model that is asked for runs.
std::string run_name_of(const Measure& measure) {
  return fmt::format("{} {} {} {} {} {}", name(measure.command), measure.scenario.string(),
                     fmt::join(measure.assignments, " "),
                     measure.command == Command::analyze ? model_key_of(measure) : "",
                     measure.target.value_or(0), measure.harmonise);
}

[[noreturn]] void refuse_measure(const Measure& measure, std::string_view reason) {
  throw InputError(fmt::format("{} with [{}]: {} {}: {}", measure.scenario.string(),
                               fmt::join(measure.assignments, ", "), name(measure.command),
                               measure.field, reason));
}

Json analyzed(const Measure& measure, const LoadedScenario& loaded) {
  AnalysisOptions options;
  options.target = measure.target.value_or(options.target);
  const TheoryModel& model = *find_theory_model(model_key_of(measure));
  try {
    return {{model.key, model.compute(Subject(loaded, options)).value}};
  } catch (const std::runtime_error& reason) {
    refuse_measure(measure, reason.what());
  }
}

Json planned(const Measure& measure, const LoadedScenario& loaded,
             const std::function<bool()>& goes_on) {
  const Planner planner(loaded.scenario.network);
  check_method(loaded, planner);
  DayRequest request{PlanRequest::of(loaded.scenario), std::nullopt, measure.target};
  request.search.last_stage = named<Harmonisation>(measure.harmonise);
  request.search.goes_on = goes_on;
  std::string doing;
  return plan_day(loaded.scenario, planner, std::move(request), doing).to_json();
}

const Json* field_of(const Json& result, const std::string& path) {
  const Json* value = &result;
  for (const std::string& part : std::vector<std::string>(absl::StrSplit(path, '.'))) {
    const double item = parse_number(part).value_or(0);
    if (value->is_array() && item >= 1 && item <= static_cast<double>(value->size())) {
      value = &(*value)[static_cast<std::size_t>(item) - 1];
    } else if (value->contains(part)) {
      value = &(*value)[part];
    } else {
      return nullptr;
    }
  }
  return value;
}

}  // namespace

Measurements::Measurements(std::span<const Paper> papers, double call_share)
    : call_share_(call_share) {
  for (const Paper& paper : papers) {
    for (const Figure& figure : paper.figures) {
      for (const Figure::Curve& curve : figure.curves) {
        for (const Measure& point : curve.points) add(point);
      }
    }
    for (const PrintedClaim& claim : paper.claims) {
      for (const Measure& measure : claim.measures) add(measure);
    }
  }
}

void Measurements::add(const Measure& measure) {
  if (!run_named_.emplace(run_name_of(measure), runs_.size()).second) return;
  if (measure.command == Command::analyze && find_theory_model(model_key_of(measure)) == nullptr)
    refuse_measure(measure, "there is no such field");
  scenario_of(measure);
  runs_.push_back({measure});
}

void Measurements::run(std::size_t index, const std::function<bool()>& goes_on) {
  auto& [measure, result] = runs_[index];
  LoadedScenario loaded = scenario_of(measure);
  if (measure.command != Command::sim) {
    result = measure.command == Command::analyze ? analyzed(measure, loaded)
                                                 : planned(measure, loaded, goes_on);
    return;
  }
  Traffic& traffic = loaded.scenario.traffic;
  if (auto& calls = loaded.scenario.run.calls) {
    calls = std::max<std::uint64_t>(
        1, static_cast<std::uint64_t>(call_share_ * static_cast<double>(*calls)));
  } else if (traffic.trace.empty()) {
    // The same loads for the same time, in fewer and longer calls.
    traffic.holding_time = scaled(traffic.holding_time, 1 / call_share_);
  }
  const Outcome outcome = simulate_whole(loaded.scenario, make_first_plan(loaded),
                                         [&](const Observer&) { return goes_on(); });
  result = Summary{.scenario = loaded.scenario, .outcome = outcome, .lower_bound = {}}.to_json();
}

Estimate Measurements::of(const Measure& measure) const {
  const Json& result = runs_[run_named_.at(run_name_of(measure))].result;
  const Json* value = field_of(result, measure.field);
  if (value == nullptr || !value->is_number() || std::isnan(value->get<double>()))
    refuse_measure(measure, "the result has no such number");
  const Json* interval = field_of(result, measure.field + "_ci95");
  return {*value, interval != nullptr ? Interval{(*interval)[0], (*interval)[1]}
                                      : Interval{*value, *value}};
}

std::vector<Point> Measurements::points_of(const Measure& measure) const {
  const Json* list = field_of(runs_[run_named_.at(run_name_of(measure))].result, measure.field);
  const auto is_point = [](const Json& item) {
    return item.is_array() && item.size() == 2 && item[0].is_number() && item[1].is_number();
  };
  if (list == nullptr || !list->is_array() || list->empty() ||
      !std::all_of(list->begin(), list->end(), is_point))
    refuse_measure(measure, "the result has no such list of points, and the figure no values");
  std::vector<Point> points;
  for (const Json& item : *list) points.push_back({item[0], item[1]});
  return points;
}

std::uint64_t Measurements::violations() const {
  std::uint64_t count = 0;
  for (const Run& run : runs_) count += run.result.value("violations", std::uint64_t{0});
  return count;
}

}  // namespace cellbed
