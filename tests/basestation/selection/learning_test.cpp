#include <gmock/gmock.h>

#include "analysis/transient_loss.h"
#include "basestation/selection/loss_estimators.h"
#include "tests/support/support.h"

namespace cellbed::test {
namespace {

using namespace std::chrono_literals;

constexpr std::uint32_t kChannels = 5;
constexpr double kLoad = 4;
constexpr double kHorizon = 0.5;

/// The calls lost within the horizon: the load times the integral of L.
double exact_losses(std::size_t free) {
  constexpr int kSteps = 200;
  double sum = 0;
  for (int step = 0; step < kSteps; ++step)
    sum += transient_loss(kChannels, kLoad, kHorizon * (step + 0.5) / kSteps).l[free];
  return kLoad * kHorizon * sum / kSteps;
}

/// Shows the estimator an M/M/K/K station.
template <class Estimator>
std::vector<double> estimated_losses() {
  Estimator estimator;
  Random random(1, Stream::arrivals);
  std::vector<Time> ends;
  Time now{};
  for (int call = 0; call < 60'000; ++call) {
    now += scaled(1s, random.exponential() / kLoad);
    std::erase_if(ends, [&](Time end) { return end <= now; });
    estimator.on_arrival({kChannels, kChannels - static_cast<std::uint32_t>(ends.size()), now, 1s,
                          scaled(1s, kHorizon)});
    if (ends.size() < kChannels) ends.push_back(now + scaled(1s, random.exponential()));
  }
  return estimator.losses();
}

TEST(LossEstimators, AgreeWithTheExactTransientLosses) {
  const std::vector<double> ratio = estimated_losses<RatioEstimator>();
  const std::vector<double> concurrent = estimated_losses<ConcurrentEstimator>();
  for (std::size_t free = 0; free < kChannels; ++free) {
    const double exact = exact_losses(free);
    EXPECT_NEAR(ratio.at(free), exact, 0.05 * exact + 0.01) << free;
    EXPECT_NEAR(concurrent.at(free), exact, 0.05 * exact + 0.005) << free;
  }
}

TEST(Learning, ComesCloseToKnownLoadsWhereThereAreHotSpots) {
  const auto blocked = [](const std::string& learning) {
    return static_cast<double>(
        figures_of_shipped("hot-spots", {"policy={station: in, learning: " + learning + "}",
                                         "run={calls: 100000, warmup_calls: 20000}"})
            .blocked);
  };
  const double known = blocked("none");
  EXPECT_NEAR(blocked("true"), known, 0.03 * known);
  EXPECT_NEAR(blocked("concurrent"), known, 0.1 * known);
}

TEST(Chain, BlocksLessThanEnWithFarFewerHandoffs) {
  const Figures en = figures_of_shipped("overlap", {"policy.station=en", "run.calls=100000"});
  const Figures chain = figures_of_shipped("overlap", {"policy.station=chain", "run.calls=100000"});
  EXPECT_LT(4 * chain.blocked, 3 * en.blocked);
  EXPECT_LT(3 * chain.handoffs, en.handoffs);
}

}  // namespace
}  // namespace cellbed::test
