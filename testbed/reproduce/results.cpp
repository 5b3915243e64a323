#include "testbed/reproduce/results.h"

#include <cmath>
#include <limits>

#include <fmt/core.h>

#include "testbed/render/format.h"
#include "testbed/render/line_plot.h"

namespace cellbed {
namespace {

/// Between two points, it takes the curves for straight lines.
double first_crossing(const Figure& figure, const PrintedClaim::Crossing& crossing,
                      const Measurements& measurements) {
  const auto gap = [&](std::size_t i) {
    return measurements.of(figure.curves[crossing.falling].points[i]).value -
           measurements.of(figure.curves[crossing.other].points[i]).value;
  };
  for (std::size_t i = 1; i < figure.xs.size(); ++i) {
    if (gap(i - 1) > 0 && gap(i) <= 0)
      return std::lerp(figure.xs[i - 1], figure.xs[i], gap(i - 1) / (gap(i - 1) - gap(i)));
  }
  return std::numeric_limits<double>::quiet_NaN();
}

double value_of(const PrintedClaim& claim, const Paper& paper, const Measurements& measurements) {
  if (claim.crossing)
    return first_crossing(paper.figures[claim.crossing->figure], *claim.crossing, measurements);
  const double value = measurements.of(claim.measures[0]).value;
  if (claim.measures.size() == 1) return value;
  const double ratio = value / measurements.of(claim.measures[1]).value;
  return claim.form == PrintedClaim::Form::ratio
             ? ratio
             : 100 * (claim.form == PrintedClaim::Form::gain ? ratio - 1 : 1 - ratio);
}

std::vector<LinePlot::Sample> samples_of(const Figure& figure, const Figure::Curve& curve,
                                         const Measurements& measurements) {
  std::vector<LinePlot::Sample> samples;
  if (figure.xs.empty()) {
    for (const auto [x, y] : measurements.points_of(curve.points[0]))
      samples.push_back({x / figure.x_unit, y, {y, y}});
  }
  for (std::size_t i = 0; i < figure.xs.size(); ++i) {
    const Estimate measured = measurements.of(curve.points[i]);
    samples.push_back({figure.xs[i], measured.value, measured.interval});
  }
  return samples;
}

}  // namespace

ClaimResult judge(const PrintedClaim& claim, const Paper& paper, const Measurements& measurements) {
  const double value = value_of(claim, paper, measurements);
  const bool is_simulated = claim.crossing || claim.measures[0].command == Measure::Command::sim;
  const std::string text = std::isnan(value) ? "none"
                           : claim.form != PrintedClaim::Form::ratio
                               ? fmt::format("{:.1f} %", value)
                               : fmt::format("{:.{}g}", value, is_simulated ? 3 : 5);
  return {value, text, claim.least <= value && value <= claim.most};
}

std::string figure_svg(const Figure& figure, const Measurements& measurements) {
  LinePlot plot{figure.title, figure.x_label, figure.y_label};
  for (const double x : figure.xs) plot.x_ticks.push_back({x, fmt::format("{}", x)});
  for (const Figure::Curve& curve : figure.curves) {
    plot.series.push_back({curve.label, samples_of(figure, curve, measurements)});
    // A run that blocked no call would rule out the log axis. The CSV has it.
    std::erase_if(plot.series.back().samples, [](const LinePlot::Sample& sample) {
      return sample.y == 0 && sample.interval.high > 0;
    });
  }
  return to_svg(plot);
}

std::string figure_csv(const Figure& figure, const Measurements& measurements) {
  std::vector<TableRow> rows{{"curve", "x", "y", "y_low", "y_high"}};
  const auto real = [](double value) { return fmt::format("{:.6g}", value); };
  for (const Figure::Curve& curve : figure.curves) {
    for (const auto& [x, y, interval] : samples_of(figure, curve, measurements))
      rows.push_back({curve.label, real(x), real(y), real(interval.low), real(interval.high)});
  }
  return csv(rows);
}

}  // namespace cellbed
