#include "testbed/report/message_diagram.h"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/core.h>

#include "testbed/render/svg.h"
#include "testbed/report/verdict_report.h"

namespace cellbed {
namespace {

constexpr double kMargin = 20;
constexpr double kFirstLane = 150;
constexpr double kLaneGap = 150;
constexpr double kLaneTop = 95;
constexpr double kRowGap = 36;
constexpr const char* kCulprit = "#d55e00";

std::map<NodeId, double> place_lanes(const Violation& violation) {
  std::map<NodeId, double> lanes;
  for (const Event& event : violation.evidence) {
    lanes[event.node] = 0;
    if (event.from != NodeId::none) lanes[event.from] = 0;
  }
  double x = kFirstLane - kLaneGap;
  for (auto& [node, lane] : lanes) lane = x += kLaneGap;
  return lanes;
}

void draw_arrow(double from, Point to, std::string_view label, const char* colour, Svg& svg) {
  const double back = from < to.x ? -1 : 1;
  const Point tip = to + Point{5 * back, 0};
  svg.line({from, to.y}, tip, colour);
  svg.path(std::array{tip + Point{8 * back, -4}, tip, tip + Point{8 * back, 4}}, colour);
  svg.text(to + Point{back * kLaneGap / 2, -10}, label,
           {.anchor = "middle", .colour = Svg::kFaintInk});
}

}  // namespace

std::string message_diagram(const Violation& violation) {
  Svg svg;
  const std::string rule =
      fmt::format("Rule {}: {}.", rule_number(violation.rule), name(violation.rule));
  const std::string breach = fmt::format("But {}.", violation.text);
  svg.text({kMargin, 24}, rule, {.is_bold = true});
  svg.text({kMargin, 46}, breach, {.colour = kCulprit});

  const std::map<NodeId, double> lanes = place_lanes(violation);
  const double bottom = kLaneTop + kRowGap * (static_cast<double>(violation.evidence.size()) + 0.5);
  for (const auto& [node, x] : lanes) {
    svg.text({x, kLaneTop - 14}, name(node), {.anchor = "middle", .is_bold = true});
    svg.line({x, kLaneTop}, {x, bottom}, Svg::kGridLine, 2);
  }

  const double notes = kFirstLane + kLaneGap * (static_cast<double>(lanes.size()) - 0.7);
  double width = kMargin + 1.1 * std::max(Svg::width_of(rule), Svg::width_of(breach));
  double y = kLaneTop;
  for (const Event& event : violation.evidence) {
    y += kRowGap;
    const char* colour = event == violation.event ? kCulprit : Svg::kInk;
    const Point at{lanes.at(event.node), y};
    svg.text({kFirstLane - 50, y}, fmt::format("{:.3f}s", to_seconds(event.time)),
             {.anchor = "end", .colour = Svg::kFaintInk});
    if (event.from != NodeId::none)
      draw_arrow(lanes.at(event.from), at, name(event.message), colour, svg);
    svg.dot(at, colour);
    svg.text({notes, y}, describe(event), {.colour = colour});
    width = std::max(width, notes + Svg::width_of(describe(event)));
  }
  return svg.page({width + kMargin, bottom + kMargin});
}

}  // namespace cellbed
