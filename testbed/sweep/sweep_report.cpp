#include "testbed/sweep/sweep_report.h"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/format.h>

#include "base/text.h"
#include "input/units.h"
#include "testbed/render/format.h"
#include "testbed/render/line_plot.h"

namespace cellbed {
namespace {

/// A row for each finished point: the axes' values, and then what `columns` gives.
template <class Columns>
std::vector<TableRow> rows_of(const Sweep& sweep, const SweepOutcomes& outcomes,
                              const TableRow& headings, Columns columns) {
  std::vector<TableRow> rows(1);
  for (const SweepAxis& axis : sweep.axes()) rows[0].push_back(axis.key);
  rows[0].insert(rows[0].end(), headings.begin(), headings.end());
  for (std::size_t point = 0; point < outcomes.size(); ++point) {
    if (!outcomes[point]) continue;
    TableRow& row = rows.emplace_back(sweep.values_at(point));
    for (std::string& column :
         columns(outcomes[point]->figures, outcomes[point]->verdict, outcomes[point]->lower_bound))
      row.push_back(std::move(column));
  }
  return rows;
}

/// A figure that only some scenarios have.
struct Share {
  const char* heading;
  const char* column;
  CallCount (*of)(const Figures&);
  bool (*is_of_note)(const Figures&);
};

bool has_inner_calls(const Figures& figures) { return figures.zones[Zone::inner].offered > 0; }

constexpr std::array kShares = std::to_array<Share>({
    {"inner", "inner_blocking", [](const Figures& all) { return all.zones[Zone::inner]; },
     has_inner_calls},
    {"outer", "outer_blocking", [](const Figures& all) { return all.zones[Zone::outer]; },
     has_inner_calls},
    {"failed handovers", "handover_failure", [](const Figures& all) { return all.handovers; },
     [](const Figures& all) { return all.handovers.offered > 0; }},
});

std::optional<double> as_seconds(std::string_view text) {
  const auto duration = parse_duration(text);
  return duration ? std::optional(to_seconds(*duration)) : std::nullopt;
}

/// Empty unless all the values are numbers, all are lengths, or all are times.
std::vector<double> positions_of(const SweepAxis& axis) {
  for (const auto parse : {parse_number, parse_length, as_seconds}) {
    std::vector<double> positions;
    for (const std::string& value : axis.values) {
      if (const auto position = parse(value)) positions.push_back(*position);
    }
    if (positions.size() == axis.values.size()) return positions;
  }
  return {};
}

}  // namespace

std::vector<TableRow> sweep_rows(const Sweep& sweep, const SweepOutcomes& outcomes) {
  std::vector<Share> shares;
  for (const Share& share : kShares) {
    const auto has_calls = [&](const auto& outcome) {
      return outcome && share.is_of_note(outcome->figures);
    };
    if (std::ranges::any_of(outcomes, has_calls)) shares.push_back(share);
  }
  TableRow headings{"blocking", "95 % interval", "bound"};
  for (const Share& share : shares) headings.emplace_back(share.heading);
  headings.insert(headings.end(), {"handoffs", "repacks", "messages", "dropped", "rules"});
  return rows_of(
      sweep, outcomes, headings,
      [&](const Figures& figures, const Verdict& verdict, std::optional<double> bound) {
        TableRow row{percent(figures.blocking()),
                     fmt::format("{} to {}", significant(100 * figures.blocking_interval.low),
                                 percent(figures.blocking_interval.high)),
                     bound ? small_percent(*bound) : "none"};
        for (const Share& share : shares) {
          const CallCount count = share.of(figures);
          row.push_back(count.offered == 0 ? "" : percent(count.blocking()));
        }
        row.insert(row.end(), {significant(figures.per_call(figures.handoffs)),
                               significant(figures.per_call(figures.repacks)),
                               significant(figures.per_call(figures.messages)),
                               with_commas(figures.dropped), std::string(verdict.word())});
        return row;
      });
}

std::string sweep_csv(const Sweep& sweep, const SweepOutcomes& outcomes) {
  TableRow headings{"offered",
                    "blocked",
                    "dropped",
                    "blocking",
                    "blocking_ci95_low",
                    "blocking_ci95_high",
                    "induced_handoffs_per_call",
                    "messages_per_call",
                    "violations",
                    "repacks_per_call",
                    "undecided"};
  for (const Share& share : kShares) headings.emplace_back(share.column);
  headings.emplace_back("lower_bound");
  return csv(rows_of(
      sweep, outcomes, headings,
      [](const Figures& figures, const Verdict& verdict, std::optional<double> bound) {
        const auto real = [&](double value) {
          return figures.offered == 0 ? "" : fmt::format("{:.6g}", value);
        };
        TableRow row{
            fmt::to_string(figures.offered),          fmt::to_string(figures.blocked),
            fmt::to_string(figures.dropped),          real(figures.blocking()),
            real(figures.blocking_interval.low),      real(figures.blocking_interval.high),
            real(figures.per_call(figures.handoffs)), real(figures.per_call(figures.messages)),
            fmt::to_string(verdict.violation_count),  real(figures.per_call(figures.repacks)),
            fmt::to_string(figures.undecided())};
        for (const Share& share : kShares)
          row.push_back(share.of(figures).offered == 0 ? "" : real(share.of(figures).blocking()));
        row.push_back(bound ? fmt::format("{:.6g}", *bound) : "");
        return row;
      }));
}

std::string sweep_svg(const Sweep& sweep, const SweepOutcomes& outcomes) {
  const std::vector<SweepAxis>& axes = sweep.axes();
  const auto x_axis = std::ranges::max_element(axes, {}, [](const SweepAxis& axis) {
    return std::pair{positions_of(axis).size() > 1, axis.values.size()};
  });
  const std::size_t x_index = x_axis - axes.begin();
  const std::vector<double> positions = positions_of(*x_axis);

  LinePlot plot{"Blocking, with 95 % intervals", x_axis->key, "share of calls blocked"};
  for (std::size_t i = 0; i < x_axis->values.size(); ++i) {
    plot.x_ticks.push_back(
        {positions.empty() ? static_cast<double>(i) : positions[i], x_axis->values[i]});
  }
  std::map<std::string, std::size_t> series_index;
  for (std::size_t point = 0; point < outcomes.size(); ++point) {
    if (!outcomes[point] || outcomes[point]->figures.offered == 0) continue;
    std::vector<std::string> settings = sweep.values_at(point);
    for (std::size_t i = 0; i < axes.size(); ++i) settings[i] = axes[i].key + " = " + settings[i];
    settings.erase(settings.begin() + (x_axis - axes.begin()));
    const std::string label = fmt::to_string(fmt::join(settings, ", "));
    if (series_index.try_emplace(label, plot.series.size()).second)
      plot.series.push_back({label, {}});

    const Figures& figures = outcomes[point]->figures;
    plot.series[series_index[label]].samples.push_back(
        {plot.x_ticks[sweep.choices_at(point)[x_index]].x, figures.blocking(),
         figures.blocking_interval});
  }
  return to_svg(plot);
}

}  // namespace cellbed
