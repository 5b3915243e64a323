#include "testbed/report/line_plot.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "testbed/report/svg.h"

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
    is_logarithmic_ = least > 0 && most > 20 * least;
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

}  // namespace

std::string to_svg(const LinePlot& plot) {
  const XAxis xs(plot);
  const YAxis ys(plot);
  Svg svg;
  draw_axes(plot, xs, ys, svg);
  for (const double x : plot.marks)
    svg.path(std::array{Point{xs.pixel(x), kTop}, Point{xs.pixel(x), kBottom}}, Svg::kFaintInk, 1,
             "3 3");

  Point size{std::max(kRight, kLeft + 1.1 * Svg::width_of(plot.title)) + kInset, kBottom + 62};
  for (std::size_t i = 0; i < plot.series.size(); ++i) {
    const LinePlot::Series& series = plot.series[i];
    const char* colour = kColours.at(i % kColours.size());
    const char* dashes = kDashes.at(i % kDashes.size());
    std::vector<Point> curve;
    for (const LinePlot::Sample& sample : series.samples) {
      const Point point = curve.emplace_back(Point{xs.pixel(sample.x), ys.pixel(sample.y)});
      svg.line({point.x, ys.pixel(sample.interval.low)}, {point.x, ys.pixel(sample.interval.high)},
               colour, 1.5);
      if (series.samples.size() <= kMostDots) svg.dot(point, colour);
    }
    std::ranges::stable_sort(curve, {}, &Point::x);
    svg.path(curve, colour, 2, dashes);
    if (series.label.empty()) continue;

    const Point key{kRight + kInset, kTop + kLegendRow * static_cast<double>(i)};
    svg.path(std::array{key, key + Point{28, 0}}, colour, 2, dashes);
    svg.text(key + Point{36, 0}, series.label, {});
    size = {std::max(size.x, key.x + 50 + Svg::width_of(series.label)),
            std::max(size.y, key.y + kLegendRow)};
  }
  return svg.page(size);
}

}  // namespace cellbed
