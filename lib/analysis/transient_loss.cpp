#include "analysis/transient_loss.h"

#include <algorithm>
#include <cmath>
#include <limits>

// The method is uniformisation: the chain jumps at the constant rate ρ + K, and the answer is a
// Poisson-weighted sum over the number of jumps.
//
// Subtracting one L from the next would cancel most digits, and stations are ranked by just those
// differences. But with v[j] the probability of being full n jumps after j channels were busy,
// d[j] = v[j + 1] - v[j] has a recurrence of its own, in which no term is negative:
//
//   (ρ + K) d'[j] = j d[j - 1] + (K - 1 - j) d[j] + ρ d[j + 1]
//
// So ΔL is computed directly, and L is summed from it.

namespace cellbed {
namespace {

/// Flushing to zero here keeps the loop clear of denormals, which are slow.
constexpr double kNegligible = 1e-300;

/// Returns whether anything is left.
bool jump(std::vector<double>& d, double erlangs, double rate) {
  const std::size_t channels = d.size();
  double below = 0;
  double largest = 0;
  for (std::size_t j = 0; j < channels; ++j) {
    const double above = j + 1 < channels ? d[j + 1] : 0;
    const double next = (static_cast<double>(j) * below +
                         static_cast<double>(channels - 1 - j) * d[j] + erlangs * above) /
                        rate;
    below = d[j];
    d[j] = next < kNegligible ? 0 : next;
    largest = std::max(largest, d[j]);
  }
  return largest > 0;
}

}  // namespace

TransientLoss transient_loss(std::size_t channels, double erlangs, double tau) {
  TransientLoss result{std::vector<double>(channels + 1), std::vector<double>(channels + 1)};
  result.delta_l[0] = std::numeric_limits<double>::infinity();
  if (channels == 0) {
    result.l[0] = 1;
    return result;
  }

  const double rate = erlangs + static_cast<double>(channels);
  const double mean_jumps = rate * tau;
  std::vector<double> d(channels);
  d.back() = 1;
  double from_empty = 0;            // v[0]
  double log_weight = -mean_jumps;  // e^-mean itself underflows for a large station.
  double weight_so_far = 0;
  for (std::size_t n = 1;; ++n) {
    const double weight = std::exp(log_weight);
    if (weight > kNegligible) {
      weight_so_far += weight;
      result.l[channels] += weight * from_empty;
      for (std::size_t j = 0; j < channels; ++j) result.delta_l[channels - j] += weight * d[j];
    } else if (static_cast<double>(n) > mean_jumps) {
      break;
    }
    from_empty += erlangs * d[0] / rate;
    if (!jump(d, erlangs, rate)) {
      // The chain has forgotten where it began, so every later jump gives the same.
      result.l[channels] += std::max(0.0, 1 - weight_so_far) * from_empty;
      break;
    }
    log_weight += std::log(mean_jumps / static_cast<double>(n));
  }
  for (std::size_t m = channels; m > 0; --m) result.l[m - 1] = result.l[m] + result.delta_l[m];
  return result;
}

}  // namespace cellbed
