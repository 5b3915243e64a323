// The parts of <cellbed/two_zones.h> that choose a cell's load, split and radii.

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

#include <cellbed/erlang.h>
#include <cellbed/two_zones.h>
#include <fmt/core.h>

#include "analysis/bisection.h"

namespace cellbed {
namespace {

/// Splits times the work of each one's chain, which is solved some hundreds of times.
constexpr double kMostSplitWork = 2e8;

bool meets(const TwoZoneCell& cell, double target, Overflow overflow) {
  const ZoneBlocking open = cell.blocking(static_cast<double>(cell.channels.outer));
  if (cell.inner_share == 1) return open.inner <= target;
  if (open.outer <= target || overflow == Overflow::unlimited || cell.inner_share == 0)
    return open.outer <= target;
  return cell.blocking(cell.fairest_threshold()).worse() <= target;
}

/// No threshold does better than one group of all the channels, or than no overflow for outer
/// calls.
double load_ceiling(ZoneChannels channels, double inner_share, double target) {
  const double pooled = erlangs_for(channels.inner + channels.outer, target);
  return inner_share < 1 ? std::min(pooled, erlangs_for(channels.outer, target) / (1 - inner_share))
                         : pooled;
}

}  // namespace

double greatest_load(ZoneChannels channels, double inner_share, double target, Overflow overflow) {
  return last_true(erlangs_for(channels.outer, target), load_ceiling(channels, inner_share, target),
                   1e-7, [&](double erlangs) {
                     return meets({channels, erlangs, inner_share}, target, overflow);
                   });
}

BestSplit best_split(const ReusePartition& partition, double inner_share, double target,
                     double effort) {
  if (partition.inner_factor == 0 || partition.outer_factor == 0)
    throw std::invalid_argument("a reuse factor must be at least 1");
  auto spend = [&, work = 0.0](double more) mutable {
    if ((work += more) > effort * kMostSplitWork)
      throw OutOfReach(fmt::format("a spectrum of {} has too many splits, with chains too large",
                                   partition.spectrum));
  };
  constexpr double kErlangBsForACeiling = 40;
  const auto spectrum = static_cast<double>(partition.spectrum);
  spend(kErlangBsForACeiling * spectrum * spectrum /
        static_cast<double>(partition.inner_factor * partition.outer_factor));
  std::vector<BestSplit> ceilings;
  for (std::size_t outer = 0; outer * partition.outer_factor <= partition.spectrum; ++outer) {
    const ZoneChannels channels{
        (partition.spectrum - outer * partition.outer_factor) / partition.inner_factor, outer};
    ceilings.push_back({channels, load_ceiling(channels, inner_share, target)});
  }
  std::ranges::stable_sort(ceilings, std::greater{}, &BestSplit::erlangs);
  BestSplit best;

  for (const auto& [channels, ceiling] : ceilings) {
    if (ceiling <= best.erlangs) break;
    const auto narrow = static_cast<double>(std::min(channels.inner, channels.outer) + 1);
    spend(narrow * narrow * narrow *
          static_cast<double>(std::max(channels.inner, channels.outer) + 1));
    if (best.erlangs == 0 ||
        meets({channels, best.erlangs, inner_share}, target, Overflow::fairest))
      best = {channels, greatest_load(channels, inner_share, target)};
  }
  return best;
}

double zone_radius(std::size_t reuse_factor, double sir_db, double path_loss_exponent) {
  using std::numbers::pi;
  // With the corners of a cell on the real axis, adjacent stations lie at 30 and at 90 degrees.
  std::complex<double> nearest;
  for (std::size_t i = 1; i * i <= reuse_factor; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      if (i * i + i * j + j * j == reuse_factor)
        nearest = std::sqrt(3.0) * (std::polar(static_cast<double>(i), pi / 6) +
                                    std::polar(static_cast<double>(j), pi / 2));
    }
  }
  if (nearest == 0.0)
    throw std::invalid_argument(
        fmt::format("no hexagonal pattern has a reuse factor of {}", reuse_factor));
  return last_true(0, std::abs(nearest), 1e-12, [&](double radius) {
    double interference = 0;
    for (int turn = 0; turn < 6; ++turn)
      interference += std::pow(radius / std::abs(nearest * std::polar(1.0, turn * pi / 3) - radius),
                               path_loss_exponent);
    return -10 * std::log10(interference) >= sir_db;
  });
}

}  // namespace cellbed
