#include "planning/fewest_carriers.h"

#include <algorithm>
#include <functional>

namespace cellbed {
namespace {

/// The least count from `first` to `most` that `is_enough`, by doubling steps and then halving.
std::optional<std::uint32_t> least_enough(std::uint32_t first, std::uint32_t most,
                                          const std::function<bool(std::uint32_t)>& is_enough) {
  std::uint32_t low = first;
  std::uint32_t high = first;
  for (std::uint32_t step = 1; !is_enough(high); step *= 2) {
    if (high == most) return std::nullopt;
    low = high + 1;
    high = std::min(most, high + step);
  }
  while (low < high) {
    const std::uint32_t middle = (low + high) / 2;
    is_enough(middle) ? high = middle : low = middle + 1;
  }
  return high;
}

}  // namespace

std::optional<FewestCarriers> fewest_carriers(const Planner& planner,
                                              const std::vector<Loads>& loads, double target,
                                              std::uint32_t most, PlanRequest request) {
  std::uint32_t& carriers = request.spectrum.carriers;
  request.good_enough = target;
  FewestCarriers result{1, 1};
  for (const Loads& own : loads) {
    const auto bound_allows = [&](std::uint32_t count) {
      carriers = count;
      return planner.rough_bound(own, request.spectrum, target) <= target;
    };
    const auto least = least_enough(result.at_least, most, bound_allows);
    if (!least) return std::nullopt;
    result.at_least = *least;
  }

  result.found = result.at_least;
  for (const Loads& own : loads) {
    PlanResult kept;
    const auto plan_meets_target = [&](std::uint32_t count) {
      carriers = count;
      PlanResult attempt = planner.plan(own, request);
      if (attempt.lower_bound > target) result.at_least = std::max(result.at_least, count + 1);
      if (attempt.blocking > target ||
          !short_cells(attempt.plan, own, request.min_carriers).empty())
        return false;
      kept = std::move(attempt);
      return true;
    };
    const auto least = least_enough(result.found, most, plan_meets_target);
    if (!least) return std::nullopt;
    result.found = *least;
    result.plans.push_back(std::move(kept));
  }
  return result;
}

}  // namespace cellbed
