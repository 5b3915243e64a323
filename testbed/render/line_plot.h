#pragma once

#include <string>
#include <vector>

#include "base/names.h"
#include "testbed/observer/batch_means.h"

namespace cellbed {

/// Curves of what is never negative, with intervals. The y axis is logarithmic where that fits.
struct LinePlot {
  struct Tick {
    double x = 0;
    std::string label;
  };
  struct Sample {
    double x = 0;
    double y = 0;
    Interval interval;
  };
  enum class Style {
    points,  ///< Each with its interval.
    line,
    faint,
    band,  ///< A line within its intervals.
    reference,
  };
  struct Series {
    std::string label;
    std::vector<Sample> samples;
    Style style{};
  };

  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<Tick> x_ticks;  ///< They span the samples. With none, round ones from 0.
  std::vector<Series> series;
  std::vector<Tick> marks;  ///< Values of x to draw a dashed line at.
  bool may_be_logarithmic = true;
};
template <>
inline constexpr auto kNames<LinePlot::Style> = names("points", "line", "faint", "band",
                                                      "reference");

std::string to_svg(const LinePlot& plot);

}  // namespace cellbed
