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

/// A last one that has no partner is dropped.
void join_in_pairs(std::vector<std::uint64_t>& hits, std::uint64_t& size) {
  for (std::size_t i = 0; i < hits.size() / 2; ++i) hits[i] = hits[2 * i] + hits[2 * i + 1];
  hits.resize(hits.size() / 2);
  size *= 2;
}

}  // namespace

std::optional<Estimate> paired_difference(Batches first, Batches second) {
  while (first.size != second.size && !first.hits.empty() && !second.hits.empty()) {
    Batches& finer = first.size < second.size ? first : second;
    join_in_pairs(finer.hits, finer.size);
  }
  std::vector<double> gaps(std::min(first.hits.size(), second.hits.size()));
  if (gaps.size() < kLeastBatches / 2 || first.size == 0) return std::nullopt;
  for (std::size_t i = 0; i < gaps.size(); ++i)
    gaps[i] = (static_cast<double>(first.hits[i]) - static_cast<double>(second.hits[i])) /
              static_cast<double>(first.size);
  const auto count = static_cast<double>(gaps.size());
  const double mean = std::accumulate(gaps.begin(), gaps.end(), 0.0) / count;
  double squares = 0;
  for (const double gap : gaps) squares += (gap - mean) * (gap - mean);
  const double half_width = quantile(boost::math::students_t(count - 1), 1 - kTail) *
                            std::sqrt(squares / (count - 1) / count);
  return Estimate{mean, {mean - half_width, mean + half_width}};
}

void BatchMeans::close_batch() {
  hits_.push_back(std::exchange(open_hits_, 0));
  open_trials_ = 0;
  if (hits_.size() == 2 * kLeastBatches) join_in_pairs(hits_, batch_size_);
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
