#include "analysis/transient_loss.h"

#include <cmath>

#include <cellbed/erlang.h>
#include <gtest/gtest.h>

namespace cellbed {
namespace {

/// Integrates the forward equation from one state by Runge-Kutta: another method altogether.
double probability_full(std::size_t channels, std::size_t free, double load, double tau) {
  using Vector = std::vector<double>;
  const auto slope = [&](const Vector& p, const Vector& towards, double step) {
    Vector change(p.size());
    for (std::size_t j = 0; j < channels; ++j) {
      const double flow = load * (p[j] + step * towards[j]) -
                          static_cast<double>(j + 1) * (p[j + 1] + step * towards[j + 1]);
      change[j] -= flow;
      change[j + 1] += flow;
    }
    return change;
  };
  constexpr int kSteps = 4000;
  const double h = tau / kSteps;
  Vector p(channels + 1);
  p[channels - free] = 1;
  for (int step = 0; step < kSteps; ++step) {
    const Vector a = slope(p, p, 0);
    const Vector b = slope(p, a, h / 2);
    const Vector c = slope(p, b, h / 2);
    const Vector d = slope(p, c, h);
    for (std::size_t j = 0; j <= channels; ++j) p[j] += h / 6 * (a[j] + 2 * b[j] + 2 * c[j] + d[j]);
  }
  return p[channels];
}

TEST(TransientLoss, OneChannelHasAClosedForm) {
  const double load = 3;
  const double decay = std::exp(-(load + 1) * 0.4);
  const TransientLoss loss = transient_loss(1, load, 0.4);
  EXPECT_NEAR(loss.l[1], load / (load + 1) * (1 - decay), 1e-14);
  EXPECT_NEAR(loss.delta_l[1], decay, 1e-14);
  EXPECT_TRUE(std::isinf(loss.delta_l[0]));
}

TEST(TransientLoss, MatchesTheDifferentialEquation) {
  for (const double tau : {0.1, 1.0}) {
    const TransientLoss loss = transient_loss(10, 8, tau);
    for (std::size_t free = 1; free <= 10; ++free) {
      const double here = probability_full(10, free, 8, tau);
      EXPECT_NEAR(loss.l[free] / here, 1, 1e-8) << free;
      EXPECT_NEAR(loss.delta_l[free] / (probability_full(10, free - 1, 8, tau) - here), 1, 1e-7)
          << free;
    }
  }
}

TEST(TransientLoss, WithNoLoadAStationStaysFullOnlyIfNoCallEnds) {
  const TransientLoss loss = transient_loss(5, 0, 0.3);
  EXPECT_NEAR(loss.delta_l[1], std::exp(-5 * 0.3), 1e-14);
  EXPECT_EQ(loss.delta_l[2], 0);
}

TEST(TransientLoss, TendsToErlangB) {
  EXPECT_NEAR(transient_loss(10, 8, 20).l[4], erlang_b(8, 10), 1e-9);
  EXPECT_NEAR(transient_loss(2000, 2050, 20).l[100], erlang_b(2050, 2000), 1e-9);
  EXPECT_NEAR(transient_loss(50, 100'000, 20).l[50], erlang_b(100'000, 50), 1e-6);
}

TEST(TransientLoss, StaysAccurateWithTwoThousandChannels) {
  const TransientLoss loss = transient_loss(2000, 1900, 0.1);
  EXPECT_NEAR(loss.l[30] / probability_full(2000, 30, 1900, 0.1), 1, 1e-7);
  EXPECT_LT(loss.l[0], 1);
  // Far below what a difference of two probabilities could resolve, the ranking still holds.
  EXPECT_LT(loss.delta_l[400], 1e-40);
  for (std::size_t free = 60; free < 700; ++free) {
    ASSERT_GT(loss.delta_l[free], loss.delta_l[free + 1]) << free;
  }
}

}  // namespace
}  // namespace cellbed
