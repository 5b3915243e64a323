#include <array>
#include <cmath>

#include <boost/math/special_functions/gamma.hpp>
#include <cellbed/erlang.h>

#include "analysis/bisection.h"

namespace cellbed {

double continuous_erlang_b(double erlangs, double channels) {
  constexpr double kMostForGamma = 500;  // Past this it underflows, and three terms of a series do.
  if (erlangs == 0) return channels > 0 ? 0 : 1;
  const double whole = std::floor(channels);
  const double part = channels - whole;
  double blocking = erlangs < kMostForGamma ? std::pow(erlangs, part) * std::exp(-erlangs) /
                                                  boost::math::tgamma(part + 1, erlangs)
                                            : 1 / (1 + part / erlangs * (1 + (part - 1) / erlangs));
  for (std::size_t k = 1; k <= static_cast<std::size_t>(whole); ++k)
    blocking = erlangs * blocking / (static_cast<double>(k) + part + erlangs * blocking);
  return blocking;
}

std::size_t channels_for(double erlangs, double target) {
  check_target(target);
  std::size_t channels = 0;
  for (double blocking = erlangs > 0 ? 1 : 0; blocking > target;)
    blocking = next_erlang_b(erlangs, ++channels, blocking);
  return channels;
}

double erlangs_for(std::size_t channels, double target) {
  check_target(target);
  return last_true(0, static_cast<double>(channels) / (1 - target), 1e-12,
                   [&](double erlangs) { return erlang_b(erlangs, channels) <= target; });
}

DcaEstimates dca_estimates(double erlangs, std::size_t channels, int rings) {
  constexpr std::array kReuseFactors{3, 7, 12};
  constexpr std::array kTimidUtilisations{0.693, 0.658, 0.627};
  if (rings < 1 || rings > 3)
    throw std::invalid_argument("the DCA estimates are known for 1, 2 and 3 rings");
  const double cluster = kReuseFactors.at(rings - 1) * erlangs;
  return {continuous_erlang_b(cluster,
                              kTimidUtilisations.at(rings - 1) * static_cast<double>(channels)),
          erlang_b(cluster, channels)};
}

}  // namespace cellbed
