#include "mobile_sim/arrival_times.h"

#include <algorithm>
#include <numeric>

namespace cellbed {
namespace {

// These keep the arrival times of a nearly idle network within 64 bits.
constexpr double kLongestGapMicroseconds = 1e18;
constexpr Time kEndOfTime{8'000'000'000'000'000'000};

/// The cell whose part of the load has the given share of it below. Under even loads the guess is
/// right, and saves the search.
CellId cell_at(const std::vector<double>& sums, double share) {
  const double draw = share * sums.back();
  const auto guess = static_cast<std::size_t>(share * static_cast<double>(sums.size()));
  if (guess > 0 && guess < sums.size() && sums[guess - 1] <= draw && draw < sums[guess])
    return id_at<CellId>(guess);
  return id_at<CellId>(std::upper_bound(sums.begin(), sums.end() - 1, draw) - sums.begin());
}

std::vector<double> sums_of(Loads loads) {
  std::partial_sum(loads.begin(), loads.end(), loads.begin());
  return loads;
}

}  // namespace

ArrivalTimes::ArrivalTimes(const Scenario& scenario)
    : traffic_(scenario.traffic),
      random_(scenario.run.seed, Stream::arrivals),
      moods_(traffic_.bursts ? scenario.network.size() : 0) {
  enter_stretch_at({});
}

CellId ArrivalTimes::advance() {
  for (;;) {
    const std::vector<double>& sums = advance_at_peak();
    const CellId cell = cell_at(sums, random_.uniform());
    if (!traffic_.bursts || now_ == kEndOfTime || survives_the_lull(cell)) return cell;
  }
}

void ArrivalTimes::enter_stretch_at(Time time) {
  // The run is over after the last period, but the mobiles draw some calls ahead.
  if (traffic_.periods.empty() || time >= traffic_.periods.back().end()) {
    stretch_ = {time, kNever, sums_of(traffic_.erlangs)};
    return;
  }
  const std::size_t index = traffic_.period_at(time);
  const Period& period = traffic_.periods[index];
  if (time < period.start + period.ramp) {
    stretch_ = {time, period.start + period.ramp, sums_of(traffic_.periods[index - 1].erlangs),
                sums_of(period.erlangs)};
  } else {
    stretch_ = {time, period.end(), sums_of(period.erlangs)};
  }
}

/// On a ramp, calls come at the higher of its two rates, and are thinned to the rate of the moment.
const std::vector<double>& ArrivalTimes::advance_at_peak() {
  const double factor = traffic_.bursts ? traffic_.bursts->factor : 1;
  for (;;) {
    const double peak =
        std::max(stretch_.from.back(), stretch_.to.empty() ? 0 : stretch_.to.back());
    const double mean_gap = static_cast<double>(traffic_.holding_time.count()) / (peak * factor);
    const double gap = peak == 0
                           ? kLongestGapMicroseconds
                           : std::min(carried_microseconds_ + mean_gap * random_.exponential(),
                                      kLongestGapMicroseconds);
    const Duration whole{static_cast<Duration::rep>(gap)};
    carried_microseconds_ = gap - static_cast<double>(whole.count());
    if (stretch_.end != kNever && whole >= stretch_.end - now_) {
      now_ = stretch_.end;
      enter_stretch_at(now_);
      continue;
    }
    now_ = std::min(now_ + whole, kEndOfTime);
    if (stretch_.to.empty()) return stretch_.from;

    const double along =
        to_seconds(now_ - stretch_.start) / to_seconds(stretch_.end - stretch_.start);
    const double draw = random_.uniform() * peak - (1 - along) * stretch_.from.back();
    if (draw < 0) return stretch_.from;
    if (draw < along * stretch_.to.back()) return stretch_.to;
  }
}

/// Each cell goes in and out of bursts as a Markov chain, which need only be drawn when it matters.
bool ArrivalTimes::survives_the_lull(CellId cell) {
  const auto [factor, share, duration] = *traffic_.bursts;
  Mood& mood = moods_[index_of(cell)];
  const double memory =
      mood.seen_at == kNever
          ? 0
          : std::exp(-to_seconds(now_ - mood.seen_at) / to_seconds(duration) / (1 - share));
  mood = {random_.chance(share + memory * ((mood.is_bursting ? 1 : 0) - share)), now_};
  return mood.is_bursting || random_.chance((1 / factor - share) / (1 - share));
}

}  // namespace cellbed
