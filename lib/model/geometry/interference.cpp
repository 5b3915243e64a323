#include "model/geometry/interference.h"

#include <algorithm>
#include <cmath>

namespace cellbed {
namespace {

constexpr std::size_t kInterferenceBudget = 200'000'000;

/// Keeps a sum that equals the limit from passing it by rounding.
constexpr double kRounding = 1 + 1e-9;

class ForbiddenSets {
 public:
  ForbiddenSets(const Interference& interference, std::size_t cells, const Distance& distance)
      : limit_(interference.limit * kRounding), cells_(cells), power_(cells * cells) {
    for (std::size_t a = 0; a < cells; ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        const double apart = distance(id_at<CellId>(a), id_at<CellId>(b));
        if (apart > interference.range * kRounding) continue;
        power_[a * cells + b] = power_[b * cells + a] = std::pow(apart, -interference.exponent);
      }
    }
  }

  std::optional<std::vector<ConflictSet>> list() {
    for (std::size_t i = 0; i < cells_; ++i) {
      choose_victim(id_at<CellId>(i));
      extend(0, 0);
      if (is_overwhelmed()) return std::nullopt;
    }
    normalise(found_);
    return std::move(found_);
  }

 private:
  void choose_victim(CellId victim) {
    set_ = {victim};
    sources_.clear();
    for (std::size_t i = 0; i < cells_; ++i) {
      const auto other = id_at<CellId>(i);
      if (power(victim, other) > limit_) {
        found_.push_back({victim, other});
      } else if (power(victim, other) > 0) {
        sources_.push_back(other);
      }
    }
    std::ranges::stable_sort(sources_, std::greater{},
                             [&](CellId source) { return power(victim, source); });
    power_from_.assign(sources_.size() + 1, 0);
    for (std::size_t i = sources_.size(); i > 0; --i)
      power_from_[i - 1] = power_from_[i] + power(victim, sources_[i - 1]);
  }

  /// Adds ever weaker sources to a set that is still allowed.
  void extend(std::size_t next, double received) {
    for (; received + power_from_[next] > limit_ && !is_overwhelmed(); ++next) {
      set_.push_back(sources_[next]);
      if (!is_forbidden_without(CellId::none)) {
        extend(next + 1, received + power(set_.front(), set_.back()));
      } else if (std::ranges::none_of(set_, [&](CellId c) { return is_forbidden_without(c); })) {
        found_.push_back(set_);
      }
      set_.pop_back();
    }
  }

  bool is_forbidden_without(CellId absent) {
    return std::ranges::any_of(set_, [&](CellId victim) {
      steps_ += set_.size();
      double received = 0;
      for (const CellId source : set_) received += source == absent ? 0 : power(victim, source);
      return victim != absent && received > limit_;
    });
  }

  double power(CellId a, CellId b) const { return power_[index_of(a) * cells_ + index_of(b)]; }
  bool is_overwhelmed() const {
    return steps_ > kInterferenceBudget || found_.size() > limits::kDerivedSets;
  }

  double limit_;
  std::size_t cells_;
  std::vector<double> power_;
  std::vector<CellId> sources_;     ///< Of the victim's interference, strongest first.
  std::vector<double> power_from_;  ///< What each source and all the weaker ones add up to.
  ConflictSet set_;                 ///< The victim comes first.
  std::vector<ConflictSet> found_;
  std::size_t steps_ = 0;
};

}  // namespace

std::optional<std::vector<ConflictSet>> conflicts_from(const Interference& interference,
                                                       std::size_t cells,
                                                       const Distance& distance) {
  return ForbiddenSets(interference, cells, distance).list();
}

}  // namespace cellbed
