#include "analysis/asymptotic_packing.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include <Eigen/Cholesky>

#include "analysis/linear_program.h"

namespace cellbed {
namespace {

using Eigen::VectorXd;

constexpr double kLastBarrierWeight = 1e-11;
constexpr int kMostNewtonSteps = 500;
constexpr double kJustAboveCapacity = 1.05;

/// A set with no share still shows the barrier's weight over its slack, or at worst that's root.
constexpr double kLeastShare = 2e-5;

/// Problem (25) behind a logarithmic barrier, which leads to the centre of the optimal solutions.
/// A point holds each cell's q, and then y.
class DualProblem {
 public:
  DualProblem(std::span<const SmallSet> sets, std::span<const double> loads)
      : sets_(sets), loads_(loads), y_(static_cast<Eigen::Index>(loads.size())) {}

  AsymptoticPacking solve() {
    VectorXd point = VectorXd::Ones(y_ + 1);
    point[y_] = static_cast<double>(y_ + 1);
    while (barrier_ > kLastBarrierWeight) {
      barrier_ /= 4;
      for (int steps = 0; steps < kMostNewtonSteps && improve(point);) ++steps;
    }
    AsymptoticPacking result;
    result.q.assign(point.data(), point.data() + y_);
    for (const SmallSet set : sets_) result.shares.push_back(barrier_ / slack(set, point));
    return result;
  }

 private:
  /// One damped Newton step. Returns whether it was worth taking.
  bool improve(VectorXd& point) const {
    VectorXd gradient = VectorXd::Unit(y_ + 1, y_);
    Eigen::MatrixXd hessian = Eigen::MatrixXd::Zero(y_ + 1, y_ + 1);
    for (Eigen::Index i = 0; i < y_; ++i) {
      const double carried = loads_[i] * std::exp(-point[i]);
      gradient[i] = -carried - barrier_ / point[i];
      hessian(i, i) = carried + barrier_ / (point[i] * point[i]);
    }
    for (const SmallSet set : sets_) {
      VectorXd normal = -VectorXd::Unit(y_ + 1, y_);
      for (const std::size_t cell : set) normal[static_cast<Eigen::Index>(cell)] = 1;
      normal /= slack(set, point);
      gradient += barrier_ * normal;
      hessian.noalias() += barrier_ * normal * normal.transpose();
    }
    const VectorXd step = hessian.ldlt().solve(-gradient);
    const double decrement = std::sqrt(std::max(0.0, -gradient.dot(step) / barrier_));
    double length = 1 / (1 + decrement);
    while (length > 0 && !is_inside(point + length * step)) length /= 2;
    if (length > 0) point += length * step;
    return decrement > 1e-3;
  }

  double slack(SmallSet set, const VectorXd& point) const {
    double left = point[y_];
    for (const std::size_t cell : set) left -= point[static_cast<Eigen::Index>(cell)];
    return left;
  }

  bool is_inside(const VectorXd& point) const {
    return point.minCoeff() > 0 &&
           std::ranges::all_of(sets_, [&](SmallSet set) { return slack(set, point) > 0; });
  }

  std::span<const SmallSet> sets_;
  std::span<const double> loads_;
  Eigen::Index y_;  ///< Its place in a point.
  double barrier_ = std::accumulate(loads_.begin(), loads_.end(), 1.0);
};

}  // namespace

double headroom(std::span<const SmallSet> sets, std::span<const double> loads) {
  constexpr double kUnbounded = std::numeric_limits<double>::infinity();
  const double heaviest = std::ranges::max(loads);  // Scaled to 1, well above Clp's tolerances.
  LinearProgram channels_needed;
  for (const double load : loads) channels_needed.add_row(load / heaviest, kUnbounded);
  for (const SmallSet set : sets) {
    std::vector<LinearProgram::Term> terms;
    for (const std::size_t cell : set) terms.push_back({cell});
    channels_needed.add_column(1, kUnbounded, terms);
  }
  return 1 / (channels_needed.solve().cost * heaviest);
}

AsymptoticPacking asymptotic_packing(std::span<const SmallSet> sets,
                                     std::span<const double> loads) {
  return DualProblem(sets, loads).solve();
}

std::vector<SmallSet> active_sets(std::span<const SmallSet> sets, std::span<const double> loads) {
  const double factor = std::max(1.0, kJustAboveCapacity * headroom(sets, loads));
  std::vector<double> raised(loads.begin(), loads.end());
  for (double& load : raised) load *= factor;
  const std::vector<double> shares = asymptotic_packing(sets, raised).shares;
  std::vector<SmallSet> active;
  for (std::size_t i = 0; i < sets.size(); ++i) {
    if (shares[i] > kLeastShare) active.push_back(sets[i]);
  }
  return active.empty() ? std::vector(sets.begin(), sets.end()) : active;
}

}  // namespace cellbed
