#include "testbed/observer/batch_means.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/students_t.hpp>

namespace cellbed {
namespace {

constexpr std::size_t kLeastBatches = 16;
constexpr double kTail = 0.025;

}  // namespace

void BatchMeans::close_batch() {
  hits_.push_back(std::exchange(open_hits_, 0));
  open_trials_ = 0;
  if (hits_.size() < 2 * kLeastBatches) return;
  for (std::size_t i = 0; i < kLeastBatches; ++i) hits_[i] = hits_[2 * i] + hits_[2 * i + 1];
  hits_.resize(kLeastBatches);
  batch_size_ *= 2;
}

std::optional<double> BatchMeans::share() const {
  const std::uint64_t trials = hits_.size() * batch_size_ + open_trials_;
  if (trials == 0) return std::nullopt;
  return static_cast<double>(std::accumulate(hits_.begin(), hits_.end(), open_hits_)) /
         static_cast<double>(trials);
}

Interval BatchMeans::interval() const {
  if (hits_.size() < 2) return {};
  const auto batches = static_cast<double>(hits_.size());
  const auto size = static_cast<double>(batch_size_);
  const double closed_hits = std::accumulate(hits_.begin(), hits_.end(), 0.0);
  const double trials = batches * size + static_cast<double>(open_trials_);
  const double hits = closed_hits + static_cast<double>(open_hits_);

  double squares = 0;
  for (const std::uint64_t batch : hits_)
    squares += std::pow((static_cast<double>(batch) - closed_hits / batches) / size, 2);
  const double t = quantile(boost::math::students_t(batches - 1), 1 - kTail);
  const double half_width = t * std::sqrt(squares / (batches - 1) * size / trials);

  using boost::math::binomial;
  return {std::clamp(hits / trials - half_width, 0.0,
                     binomial::find_lower_bound_on_p(trials, hits, kTail)),
          std::clamp(hits / trials + half_width,
                     binomial::find_upper_bound_on_p(trials, hits, kTail), 1.0)};
}

}  // namespace cellbed
