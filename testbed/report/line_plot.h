#pragma once

#include <string>
#include <vector>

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
  struct Series {
    std::string label;
    std::vector<Sample> samples;
  };

  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<Tick> x_ticks;  ///< They span the samples. With none, round ones from 0.
  std::vector<Series> series;
  std::vector<double> marks;  ///< Values of x to draw a dashed line at.
};

std::string to_svg(const LinePlot& plot);

}  // namespace cellbed
