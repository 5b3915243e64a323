#include "testbed/sweep/sweep.h"

#include <gmock/gmock.h>

#include "tests/support/support.h"

namespace cellbed::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Sweep, FlagsReplaceOrAddToTheScenariosAxes) {
  const Sweep sweep(
      {"s.yaml", std::string(kSmallGrid) + "sweep: {run.seed: [1, 2], policy.tau: [1]}", {}},
      {"network.size=[2, 2],[3, 1]", "run.seed=7,8,9"});
  ASSERT_EQ(sweep.size(), 6);
  EXPECT_THAT(sweep.values_at(3), ElementsAre("8", "1", "[3, 1]"));
  EXPECT_EQ(sweep.load(3).scenario.network.size(), 3);
}

TEST(Sweep, ChecksEveryCombinationBeforeItRunsAny) {
  const auto start = [] {
    Sweep({"s.yaml", kSmallGrid, {}}, {"run.seed=1,2", "spectrum.carriers=9,2"});
  };
  EXPECT_THAT(start, ThrowsMessage<InputError>(HasSubstr("--vary: spectrum.carriers: too few")));
}

}  // namespace
}  // namespace cellbed::test
