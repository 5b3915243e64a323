#include "model/traffic.h"

#include <algorithm>
#include <numeric>

namespace cellbed {

double total_of(const Loads& loads) { return std::accumulate(loads.begin(), loads.end(), 0.0); }

std::vector<Loads> Traffic::loads() const {
  if (periods.empty()) return {erlangs};
  std::vector<Loads> all;
  all.reserve(periods.size());
  for (const Period& period : periods) all.push_back(period.erlangs);
  return all;
}

Loads Traffic::worst_loads() const {
  Loads worst = first_loads();
  for (const Period& period : periods) {
    for (std::size_t i = 0; i < worst.size(); ++i) worst[i] = std::max(worst[i], period.erlangs[i]);
  }
  return worst;
}

std::size_t Traffic::period_at(Time time) const {
  if (periods.empty()) return 0;
  return std::ranges::upper_bound(periods.begin(), periods.end() - 1, time, {}, &Period::end) -
         periods.begin();
}

Loads mean_loads(const std::vector<Period>& periods) {
  Loads mean(periods.front().erlangs.size());
  const double day = to_seconds(periods.back().end());
  const Loads* before = &periods.front().erlangs;
  for (const Period& period : periods) {
    const double old_share = to_seconds(period.ramp) / 2 / day;
    const double own_share = to_seconds(period.duration) / day - old_share;
    for (std::size_t i = 0; i < mean.size(); ++i)
      mean[i] += old_share * (*before)[i] + own_share * period.erlangs[i];
    before = &period.erlangs;
  }
  return mean;
}

}  // namespace cellbed
