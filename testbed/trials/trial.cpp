#include "testbed/trials/trial.h"

#include <utility>

namespace cellbed {
namespace {

using namespace std::chrono_literals;

class Shrinker {
 public:
  Shrinker(Failure failure, const std::function<std::optional<Verdict>(const Trial&)>& run)
      : best_(std::move(failure)), run_(run) {
    if (!best_.verdict.violations.empty()) rule_ = best_.verdict.violations.front().rule;
    if (!best_.verdict.unmet.empty()) figure_ = best_.verdict.unmet.front().figure;
  }

  Failure shrink() {
    end_early();
    for (bool has_shrunk = true; has_shrunk;) {
      has_shrunk = drop_faults();
      for (std::size_t i = 0; i < best_.trial.faults.size(); ++i)
        has_shrunk = simplify(i) || has_shrunk;
      has_shrunk = end_early() || has_shrunk;
    }
    return std::move(best_);
  }

 private:
  bool fails_alike(const Verdict& verdict) const {
    if (rule_) return verdict.breaks(*rule_);
    if (figure_) return std::ranges::count(verdict.unmet, *figure_, &Unmet::figure) > 0;
    return verdict.exit_status() == kNotCarriedOut;
  }

  /// Keeps the changed trial if it still fails in the same way.
  template <class Change>
  bool try_with(Change change) {
    if (is_over_) return false;
    Trial trial = best_.trial;
    change(trial);
    std::optional<Verdict> verdict = run_(trial);
    is_over_ = !verdict;
    if (!verdict || !fails_alike(*verdict)) return false;
    best_ = {std::move(trial), std::move(*verdict)};
    return true;
  }

  bool end_early() {
    if (!rule_) return false;
    const Violation& violation =
        *std::ranges::find(best_.verdict.violations, *rule_, &Violation::rule);
    // With some room, since a live run never repeats its timing exactly.
    const Duration duration =
        std::chrono::ceil<std::chrono::seconds>(scaled(violation.event.time, 1.25)) + 1s;
    if (violation.event.node == NodeId::launcher ||
        duration >= best_.trial.duration.value_or(kNever))
      return false;
    return try_with([&](Trial& trial) { trial.duration = duration; });
  }

  /// All at once, then by halves, and so on down to one at a time.
  bool drop_faults() {
    const std::size_t before = best_.trial.faults.size();
    for (std::size_t count = before; count > 0; count /= 2) {
      for (std::size_t first = 0; first + count <= best_.trial.faults.size();) {
        const bool are_dropped = try_with([&](Trial& trial) {
          const auto begin = trial.faults.begin() + static_cast<std::ptrdiff_t>(first);
          trial.faults.erase(begin, begin + static_cast<std::ptrdiff_t>(count));
        });
        if (!are_dropped) first += count;
      }
    }
    return best_.trial.faults.size() < before;
  }

  bool simplify(std::size_t index) {
    const Fault before = best_.trial.faults[index];
    const auto fault = [&]() -> const Fault& { return best_.trial.faults[index]; };
    for (const NodeId node : before.nodes) {
      if (fault().nodes.size() > 1)
        try_with([&](Trial& trial) { std::erase(trial.faults[index].nodes, node); });
    }
    if (before.jitter > 0s) try_with([&](Trial& trial) { trial.faults[index].jitter = 0s; });
    if (before.lasts > 2s) {
      try_with([&](Trial& trial) {
        trial.faults[index].lasts = std::chrono::floor<std::chrono::seconds>(*before.lasts / 2);
      });
    }
    return fault() != before;
  }

  Failure best_;
  std::optional<Rule> rule_;
  std::optional<std::string> figure_;  ///< With neither, the run could not be carried out.
  const std::function<std::optional<Verdict>(const Trial&)>& run_;
  bool is_over_ = false;
};

}  // namespace

std::vector<std::string> Trial::assignments() const {
  std::vector<std::string> assignments = policies;
  assignments.push_back("run.seed=" + std::to_string(seed));
  if (duration) assignments.push_back("run.duration=" + to_string(*duration));
  assignments.push_back("faults=" + to_yaml(faults));
  return assignments;
}

Failure shrink(Failure failure, const std::function<std::optional<Verdict>(const Trial&)>& run) {
  return Shrinker(std::move(failure), run).shrink();
}

}  // namespace cellbed
