#pragma once

#include <string>

#include "testbed/reproduce/measurements.h"

namespace cellbed {

struct ClaimResult {
  double value = 0;  ///< NaN for curves that never cross.
  std::string text;
  bool agrees = false;
};

ClaimResult judge(const PrintedClaim& claim, const Paper& paper, const Measurements& measurements);

std::string figure_svg(const Figure& figure, const Measurements& measurements);
std::string figure_csv(const Figure& figure, const Measurements& measurements);

}  // namespace cellbed
