#include "testbed/render/line_plot.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "testbed/render/svg.h"

namespace cellbed {
namespace {

// Okabe and Ito's palette, which colour-blind people can tell apart.
constexpr std::array kColours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                              "#e69f00", "#56b4e9", "#000000"};
constexpr std::array kDashes{"none", "7 4", "2 3"};

constexpr double kLeft = 80;
constexpr double kRight = 600;
constexpr double kTop = 50;
constexpr double kBottom = 380;
constexpr double kInset = 20;
constexpr double kLegendRow = 20;
constexpr double kKeyWidth = 40;
constexpr std::size_t kMostDots = 40;

/// From 0 to `most` or just past it.
std::vector<double> round_ticks(double most) {
  if (most == 0) most = 1;
  const double decade = std::pow(10, std::floor(std::log10(most)));
  const double step = decade * (most > 5 * decade ? 2 : most > 2 * decade ? 1 : 0.5);
  std::vector<double> ticks;
  for (int i = 0; ticks.empty() || ticks.back() < most; ++i) ticks.push_back(i * step);
  return ticks;
}

class YAxis {
 public:
  explicit YAxis(const LinePlot& plot) {
    double least = 1;
    double most = 0;
    for (const LinePlot::Series& series : plot.series) {
      for (const LinePlot::Sample& sample : series.samples) {
        least = std::min(least, sample.y);
        most = std::max(most, sample.interval.high);
      }
    }
    is_logarithmic_ = plot.may_be_logarithmic && least > 0 && most > 20 * least;
    if (is_logarithmic_) {
      const int first = static_cast<int>(std::floor(std::log10(least)));
      for (int power = first; ticks_.empty() || ticks_.back() < most; ++power)
        ticks_.push_back(std::pow(10, power));
    } else {
      ticks_ = round_ticks(most);
    }
  }

  const std::vector<double>& ticks() const { return ticks_; }

  double pixel(double y) const {
    const auto scale = [&](double value) { return is_logarithmic_ ? std::log(value) : value; };
    const double low = scale(ticks_.front());
    return kBottom - (kBottom - kTop) * (scale(std::max(y, ticks_.front())) - low) /
                         (scale(ticks_.back()) - low);
  }

 private:
  std::vector<double> ticks_;
  bool is_logarithmic_ = false;
};

class XAxis {
 public:
  explicit XAxis(const LinePlot& plot) : ticks_(plot.x_ticks) {
    std::ranges::sort(ticks_, {}, &LinePlot::Tick::x);
    if (!ticks_.empty()) return;
    double most = 0;
    for (const LinePlot::Series& series : plot.series) {
      for (const LinePlot::Sample& sample : series.samples) most = std::max(most, sample.x);
    }
    for (const double x : round_ticks(most)) ticks_.push_back({x, fmt::format("{:.6g}", x)});
  }

  const std::vector<LinePlot::Tick>& ticks() const { return ticks_; }

  double pixel(double x) const {
    const double span = ticks_.back().x - ticks_.front().x;
    return kLeft + kInset +
           (kRight - kLeft - 2 * kInset) * (span > 0 ? (x - ticks_.front().x) / span : 0.5);
  }

 private:
  std::vector<LinePlot::Tick> ticks_;
};

void draw_axes(const LinePlot& plot, const XAxis& xs, const YAxis& ys, Svg& svg) {
  svg.text({kLeft, 22}, plot.title, {.is_bold = true});
  svg.text({(kLeft + kRight) / 2, kBottom + 42}, plot.x_label, {.anchor = "middle"});
  svg.text({18, (kTop + kBottom) / 2}, plot.y_label, {.anchor = "middle", .is_upright = false});
  for (const double tick : ys.ticks()) {
    svg.line({kLeft, ys.pixel(tick)}, {kRight, ys.pixel(tick)}, Svg::kGridLine);
    svg.text({kLeft - 8, ys.pixel(tick)}, fmt::format("{:.6g}", tick),
             {.anchor = "end", .colour = Svg::kFaintInk});
  }
  svg.line({kLeft, kBottom}, {kRight, kBottom}, Svg::kFaintInk);
  double taken_up_to = 0;
  for (const auto& [x, label] : xs.ticks()) {
    svg.line({xs.pixel(x), kBottom}, {xs.pixel(x), kBottom + 5}, Svg::kFaintInk);
    if (xs.pixel(x) - Svg::width_of(label) / 2 < taken_up_to) continue;
    svg.text({xs.pixel(x), kBottom + 17}, label, {.anchor = "middle", .colour = Svg::kFaintInk});
    taken_up_to = xs.pixel(x) + Svg::width_of(label) / 2 + 6;
  }
}

struct Pen {
  const char* colour;
  double width;
  const char* dashes;
};

Pen pen_for(LinePlot::Style style, std::size_t index) {
  const char* colour = kColours.at(index % kColours.size());
  if (style == LinePlot::Style::points) return {colour, 2, kDashes.at(index % kDashes.size())};
  return {colour, style == LinePlot::Style::faint ? 1.0 : 2.0,
          style == LinePlot::Style::reference ? "7 4" : "none"};
}

void draw_series(const LinePlot::Series& series, const Pen& pen, const XAxis& xs, const YAxis& ys,
                 Svg& svg) {
  std::vector<Point> curve;
  std::vector<Point> band;
  for (const auto& [x, y, interval] : series.samples) {
    const Point point = curve.emplace_back(Point{xs.pixel(x), ys.pixel(y)});
    const Point low{point.x, ys.pixel(interval.low)};
    const Point high{point.x, ys.pixel(interval.high)};
    band.insert(band.begin() + std::ssize(band) / 2, {high, low});
    if (series.style != LinePlot::Style::points) continue;
    svg.line(low, high, pen.colour, 1.5);
    if (series.samples.size() <= kMostDots) svg.dot(point, pen.colour);
  }
  if (series.style == LinePlot::Style::band) svg.area(band, pen.colour, 0.2);
  std::ranges::stable_sort(curve, {}, &Point::x);
  svg.path(curve, pen.colour, pen.width, pen.dashes);
}

}  // namespace

std::string to_svg(const LinePlot& plot) {
  const XAxis xs(plot);
  const YAxis ys(plot);
  Svg svg;
  draw_axes(plot, xs, ys, svg);
  for (const auto& [x, label] : plot.marks)
    svg.mark({xs.pixel(x), kTop}, {xs.pixel(x), kBottom}, label);

  // The legend goes in a row below if it fits there, and otherwise in a column at the right.
  const auto room_for = [](const LinePlot::Series& series) {
    return kKeyWidth + 0.88 * Svg::width_of(series.label);
  };
  double row = 0;
  for (const LinePlot::Series& series : plot.series) row += room_for(series);
  const bool is_in_a_row = row <= kRight + kInset;
  Point key = is_in_a_row ? Point{(kRight + 2 * kInset - row) / 2, kBottom + 66}
                          : Point{kRight + kInset, kTop};
  Point size{std::max(kRight, kLeft + 1.1 * Svg::width_of(plot.title)) + kInset, kBottom + 84};
  for (std::size_t i = 0; i < plot.series.size(); ++i) {
    const LinePlot::Series& series = plot.series[i];
    const Pen pen = pen_for(series.style, i);
    draw_series(series, pen, xs, ys, svg);
    if (series.label.empty()) continue;
    svg.path(std::array{key, key + Point{22, 0}}, pen.colour, pen.width, pen.dashes);
    svg.text(key + Point{27, 0}, series.label, {});
    if (!is_in_a_row)
      size = {std::max(size.x, key.x + kKeyWidth + Svg::width_of(series.label)),
              std::max(size.y, key.y + kLegendRow)};
    key = key + (is_in_a_row ? Point{room_for(series), 0} : Point{0, kLegendRow});
  }
  return svg.page(size);
}

}  // namespace cellbed
