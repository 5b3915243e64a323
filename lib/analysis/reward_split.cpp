#include "analysis/reward_split.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "analysis/linear_program.h"

namespace cellbed {
namespace {

/// Cutting planes end at the optimum, but only in few dimensions do they get there soon.
constexpr std::size_t kMostMembersForCuts = 24;
constexpr double kCloseEnoughToTheCuts = 2e-7;

/// What the program's costs are scaled to, to be well above its tolerances.
constexpr double kProgramScale = 1e4;

constexpr std::size_t kRoundsOfPatience = 100;
constexpr double kLeastProgress = 1e-4;

/// Steps multiply, so no reward may start at zero.
constexpr double kLeastFirstReward = 0.02;

class RewardSearch {
 public:
  RewardSearch(std::span<const Piece> pieces, std::span<const double> erlangs, Rewards start)
      : pieces_(pieces), erlangs_(erlangs), rewards_(std::move(start)), losses_(pieces.size()) {
    for (std::size_t i = rewards_.size(); i < pieces.size(); ++i)
      rewards_.emplace_back(pieces[i].members.size(), 1);
    for (const Piece& piece : pieces) members_ += piece.members.size();
    try_rewards();
  }

  RewardSplit run(std::size_t rounds) {
    members_ <= kMostMembersForCuts ? cut(rounds) : climb(rounds);
    return std::move(best_);
  }

 private:
  template <class Visit>
  void for_each_member(Visit visit) {
    for (std::size_t p = 0; p < pieces_.size(); ++p) {
      for (std::size_t m = 0; m < pieces_[p].members.size(); ++m)
        visit(pieces_[p].members[m], p, m);
    }
  }

  /// Scales each stream's rewards to add up to 1 first.
  void try_rewards() {
    std::vector<double> sums(erlangs_.size());
    for_each_member([&](const Piece::Member& member, std::size_t p, std::size_t m) {
      rewards_[p][m] = std::max(rewards_[p][m], 1e-100);
      sums[member.stream] += member.copies * rewards_[p][m];
    });
    for_each_member([&](const Piece::Member& member, std::size_t p, std::size_t m) {
      rewards_[p][m] /= sums[member.stream];
    });
    double lost = 0;
    for (std::size_t p = 0; p < pieces_.size(); ++p)
      lost += (losses_[p] = pieces_[p].solve(rewards_[p])).cost;
    if (lost > best_.lost_erlangs || best_.rewards.empty()) best_ = {lost, rewards_};
  }

  /// Each piece mixes the policies found so far, and a stream loses what its worst piece makes it.
  /// The prices of that program are the next rewards.
  void cut(std::size_t rounds) {
    constexpr double kUnbounded = std::numeric_limits<double>::infinity();
    if (best_.lost_erlangs < 1e-200) return;
    const double scale = kProgramScale / best_.lost_erlangs;
    LinearProgram program;
    std::vector<std::vector<LinearProgram::Term>> of_stream(erlangs_.size());
    for_each_member([&](const Piece::Member& member, std::size_t, std::size_t) {
      of_stream[member.stream].push_back({program.add_row(0, kUnbounded)});
    });
    for (const auto& terms : of_stream) program.add_column(1, kUnbounded, terms);
    for (std::size_t p = 0; p < pieces_.size(); ++p) program.add_row(1, 1);

    for (; rounds > 1; --rounds) {
      std::size_t row = 0;
      for (std::size_t p = 0; p < pieces_.size(); ++p) {
        std::vector<LinearProgram::Term> terms{{members_ + p}};
        for (std::size_t m = 0; m < pieces_[p].members.size(); ++m)
          terms.push_back({row++, -std::min(1e8 * kProgramScale,
                                            scale * erlangs_[pieces_[p].members[m].stream] *
                                                losses_[p].blocking[m])});
        program.add_column(0, kUnbounded, terms);
      }
      const LinearProgram::Solution solution = program.solve();
      if (!solution.exists() ||
          solution.cost <= scale * best_.lost_erlangs * (1 + kCloseEnoughToTheCuts))
        return;
      const Rewards before = rewards_;
      row = 0;
      for_each_member([&](const Piece::Member& member, std::size_t p, std::size_t m) {
        rewards_[p][m] = solution.prices[row++] / member.copies;
      });
      try_rewards();
      if (rewards_ == before) return;
    }
  }

  /// Moves each stream's reward towards the pieces that block it most, by ever smaller steps.
  void climb(std::size_t rounds) {
    for_each_member([&](const Piece::Member&, std::size_t p, std::size_t m) {
      rewards_[p][m] += kLeastFirstReward;
    });
    double lately = 0;
    for (std::size_t round = 1; round < rounds; ++round) {
      try_rewards();
      if (round % kRoundsOfPatience == 0 &&
          best_.lost_erlangs <= std::exchange(lately, best_.lost_erlangs) * (1 + kLeastProgress))
        return;
      std::vector<double> most(erlangs_.size(), 1e-300);
      for_each_member([&](const Piece::Member& member, std::size_t p, std::size_t m) {
        most[member.stream] = std::max(most[member.stream], losses_[p].blocking[m]);
      });
      const double step = 1 / std::sqrt(static_cast<double>(round));
      for_each_member([&](const Piece::Member& member, std::size_t p, std::size_t m) {
        rewards_[p][m] *= 1 + step * losses_[p].blocking[m] / most[member.stream];
      });
    }
  }

  std::span<const Piece> pieces_;
  std::span<const double> erlangs_;
  std::size_t members_ = 0;
  Rewards rewards_;
  std::vector<LeastLoss> losses_;  ///< Under those.
  RewardSplit best_;
};

}  // namespace

RewardSplit best_reward_split(std::span<const Piece> pieces, std::span<const double> erlangs,
                              Rewards start, std::size_t rounds) {
  return RewardSearch(pieces, erlangs, std::move(start)).run(rounds);
}

}  // namespace cellbed
