#include "testbed/report/time_report.h"

#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "base/text.h"
#include "testbed/render/format.h"
#include "testbed/render/line_plot.h"

namespace cellbed {
namespace {

std::size_t replans_in(const TimeSlice& slice, const Figures& figures) {
  return std::ranges::count_if(figures.replans,
                               [&](Time at) { return slice.start <= at && at < slice.end; });
}

Json to_json(const TimeSlice& slice) {
  return {{"start_seconds", to_seconds(slice.start)},
          {"end_seconds", to_seconds(slice.end)},
          {"offered", slice.offered},
          {"blocked", slice.blocked},
          {"blocking", slice.blocking()},
          {"blocking_ci95", {slice.interval.low, slice.interval.high}},
          {"zones", zones_json(slice.zones)}};
}

}  // namespace

Json zones_json(const ByZone<CallCount>& zones) {
  Json object;
  for (const Zone zone : {Zone::inner, Zone::outer})
    object[std::string(name(zone))] = {{"offered", zones[zone].offered},
                                       {"blocked", zones[zone].blocked},
                                       {"blocking", zones[zone].blocking()}};
  return object;
}

std::string periods_table(const Scenario& scenario, const Figures& figures) {
  if (figures.periods.empty()) return "";
  const bool replans = scenario.policy.plan == PlanPolicy::trfa;
  std::vector<TableRow> rows{{"period", "from", "offered", "blocking", "95 % interval"}};
  if (scenario.has_zones()) rows[0].insert(rows[0].end(), {"inner", "outer"});
  if (replans) rows[0].emplace_back("new plans");
  for (std::size_t i = 0; i < figures.periods.size(); ++i) {
    const TimeSlice& period = figures.periods[i];
    TableRow& row = rows.emplace_back(
        TableRow{fmt::to_string(i + 1), to_string(period.start), with_commas(period.offered)});
    if (period.offered == 0) continue;
    row.insert(row.end(), {percent(period.blocking()),
                           fmt::format("{} to {}", significant(100 * period.interval.low),
                                       percent(period.interval.high))});
    for (const Zone zone : {Zone::inner, Zone::outer}) {
      if (scenario.has_zones())
        row.push_back(period.zones[zone].offered == 0 ? ""
                                                      : percent(period.zones[zone].blocking()));
    }
    if (replans) row.push_back(fmt::to_string(replans_in(period, figures)));
  }
  return "\n" + table(rows);
}

void add_time_fields(const Scenario& scenario, const Figures& figures, Json& object) {
  for (const TimeSlice& period : figures.periods) object["periods"].push_back(to_json(period));
  if (!figures.periods.empty()) {
    for (const TimeSlice& slice : figures.series) object["series"].push_back(to_json(slice));
  }
  for (const Timeline::Stretch& stretch : figures.timeline) {
    if (stretch.threshold)
      object["thresholds"].push_back({to_seconds(stretch.end), *stretch.threshold});
  }
  if (scenario.policy.plan != PlanPolicy::trfa) return;
  object["replans"] = figures.replans.size();
  object["replan_seconds"] = Json::array();
  for (const Time at : figures.replans) object["replan_seconds"].push_back(to_seconds(at));
}

std::string series_csv(const Figures& figures) {
  std::string text = "start_seconds,end_seconds,offered,blocked,blocking,new_plans\n";
  for (const TimeSlice& slice : figures.series) {
    text += fmt::format("{},{},{},{},{},{}\n", to_seconds(slice.start), to_seconds(slice.end),
                        slice.offered, slice.blocked,
                        slice.offered == 0 ? "" : fmt::format("{:.6g}", slice.blocking()),
                        replans_in(slice, figures));
  }
  return text;
}

std::string series_svg(const Figures& figures) {
  LinePlot plot{"Blocking over time, with 95 % intervals",
                "scenario time",
                "share of calls blocked",
                {{0, "0"}},
                {{}}};
  for (const TimeSlice& period : figures.periods)
    plot.x_ticks.push_back({to_seconds(period.end), to_string(period.end)});
  for (const TimeSlice& slice : figures.series) {
    if (slice.offered > 0)
      plot.series[0].samples.push_back(
          {to_seconds(slice.start + slice.end) / 2, slice.blocking(), slice.interval});
  }
  for (const Time at : figures.replans) plot.marks.push_back({to_seconds(at), "new plan"});
  if (!plot.marks.empty()) plot.title += "; dashes mark new plans";
  return to_svg(plot);
}

}  // namespace cellbed
