#include <algorithm>
#include <cmath>
#include <vector>

#include <cellbed/two_zones.h>
#include <fmt/core.h>

#include "base/limits.h"

namespace cellbed {
namespace {

constexpr double kThresholdPrecision = 1e-7;
constexpr int kMostSecantSteps = 40;

/// A chain whose every jump is to a state at most `band` away, and in which each state but the
/// first has a jump to an earlier one.
class BandedChain {
 public:
  BandedChain(std::size_t states, std::size_t band)
      : states_(states), band_(band), rates_(states * (2 * band + 1)) {}

  double& rate(std::size_t from, std::size_t to) { return rates_[from * 2 * band_ + band_ + to]; }

  /// By the elimination of Grassmann, Taksar and Heyman. It never subtracts, so the least
  /// probabilities keep their precision. It uses the rates up.
  std::vector<double> stationary() {
    for (std::size_t last = states_ - 1; last > 0; --last) {
      double out = 0;
      for (std::size_t to = first_near(last); to < last; ++to) out += rate(last, to);
      for (std::size_t from = first_near(last); from < last; ++from) {
        const double through = rate(from, last) /= out;
        if (through < 1e-280) continue;
        for (std::size_t to = first_near(last); to < last; ++to)
          rate(from, to) += through * rate(last, to);
      }
    }
    std::vector<double> weights(states_);
    double total = weights[0] = 1;
    for (std::size_t state = 1; state < states_; ++state) {
      for (std::size_t from = first_near(state); from < state; ++from)
        weights[state] += weights[from] * rate(from, state);
      total += weights[state];
      if (total < 1e100) continue;
      for (std::size_t i = 0; i <= state; ++i) weights[i] /= total;
      total = 1;
    }
    for (double& weight : weights) weight /= total;
    return weights;
  }

 private:
  std::size_t first_near(std::size_t state) const { return state - std::min(state, band_); }

  std::size_t states_;
  std::size_t band_;
  std::vector<double> rates_;
};

}  // namespace

ZoneBlocking TwoZoneCell::blocking(double threshold) const {
  const std::size_t inner = channels.inner;
  const std::size_t outer = channels.outer;
  const double inner_load = inner_share * erlangs;
  const double outer_load = (1 - inner_share) * erlangs;
  const auto band = static_cast<double>(std::min(inner, outer) + 1);
  if (band * band * band * static_cast<double>(std::max(inner, outer) + 1) > limits::kZoneChainWork)
    throw OutOfReach(
        fmt::format("the chain of {} inner and {} outer channels is too large", inner, outer));
  // The zone with fewer channels counts fastest, which keeps the band narrow.
  const auto state = [&](std::size_t i, std::size_t j) {
    return inner <= outer ? j * (inner + 1) + i : i * (outer + 1) + j;
  };
  const auto overflows = [&](std::size_t busy) {
    return busy < outer ? std::clamp(threshold - static_cast<double>(busy), 0.0, 1.0) : 0;
  };

  BandedChain chain((inner + 1) * (outer + 1), std::min(inner, outer) + 1);
  for (std::size_t i = 0; i <= inner; ++i) {
    for (std::size_t j = 0; j <= outer; ++j) {
      const std::size_t from = state(i, j);
      if (i > 0) chain.rate(from, state(i - 1, j)) = static_cast<double>(i);
      if (j > 0) chain.rate(from, state(i, j - 1)) = static_cast<double>(j);
      if (i < inner) chain.rate(from, state(i + 1, j)) = inner_load;
      if (j < outer)
        chain.rate(from, state(i, j + 1)) =
            outer_load + (i == inner ? overflows(j) * inner_load : 0);
    }
  }
  const std::vector<double> probability = chain.stationary();
  ZoneBlocking blocked;
  for (std::size_t i = 0; i <= inner; ++i) blocked.outer += probability[state(i, outer)];
  for (std::size_t j = 0; j <= outer; ++j)
    blocked.inner += probability[state(inner, j)] * (1 - overflows(j));
  return blocked;
}

/// Inner blocking falls as the threshold rises, and outer blocking rises. With no limit, the outer
/// zone is never the better off. So the optimum is where they meet, or else at 0.
double TwoZoneCell::fairest_threshold() const {
  const auto gap = [&](double threshold) {
    const ZoneBlocking blocked = blocking(threshold);
    return blocked.inner - blocked.outer;
  };
  double low = 0;
  auto high = static_cast<double>(channels.outer);
  double gap_at_low = gap(low);
  if (gap_at_low <= 0) return 0;
  double gap_at_high = gap(high);
  for (int secants = 0; secants < kMostSecantSteps && gap_at_high < 0;) {
    // Between whole numbers the gap is nearly a straight line.
    const bool halves = high - low > 1;
    const double middle = halves ? std::floor((low + high) / 2)
                                 : low + (high - low) * gap_at_low / (gap_at_low - gap_at_high);
    if (!halves && (++secants, std::min(middle - low, high - middle) < kThresholdPrecision))
      return middle;
    const double gap_at_middle = gap(middle);
    (gap_at_middle > 0 ? low : high) = middle;
    (gap_at_middle > 0 ? gap_at_low : gap_at_high) = gap_at_middle;
  }
  return high;
}

}  // namespace cellbed
