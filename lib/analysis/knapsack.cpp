#include "analysis/knapsack.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace cellbed {
namespace {

constexpr std::size_t kMostUnitsInAChannel = 60;

std::size_t units_in_a_channel(std::span<const double> sizes) {
  std::size_t units = 1;
  const auto is_whole = [&](double size) {
    return std::abs(std::remainder(size * static_cast<double>(units), 1)) < 2e-3;
  };
  while (units < kMostUnitsInAChannel && !std::ranges::all_of(sizes, is_whole)) ++units;
  return units;
}

}  // namespace

/// By the recursion of Kaufman and Roberts.
std::vector<double> knapsack_blocking(std::span<const double> erlangs,
                                      std::span<const double> sizes, std::size_t channels) {
  const std::size_t units = units_in_a_channel(sizes);
  const auto units_of = [&](double size) {
    return static_cast<std::size_t>(std::lround(size * static_cast<double>(units)));
  };
  std::map<std::size_t, double> load_by_size;
  for (std::size_t i = 0; i < sizes.size(); ++i) load_by_size[units_of(sizes[i])] += erlangs[i];

  std::vector<double> weights(channels * units + 1);
  double total = weights[0] = 1;
  for (std::size_t busy = 1; busy < weights.size(); ++busy) {
    for (const auto& [size, load] : load_by_size) {
      if (size > 0 && size <= busy)
        weights[busy] +=
            load * static_cast<double>(size) * weights[busy - size] / static_cast<double>(busy);
    }
    total += weights[busy];
    if (total < 1e100) continue;
    // The recursion looks back one channel at most.
    for (std::size_t i = busy - std::min(busy, units); i <= busy; ++i) weights[i] /= total;
    total = 1;
  }
  std::vector<double> blocking;
  for (const double size : sizes)
    blocking.push_back(std::accumulate(weights.end() - static_cast<std::ptrdiff_t>(std::min(
                                                           units_of(size), weights.size())),
                                       weights.end(), 0.0) /
                       total);
  return blocking;
}

}  // namespace cellbed
