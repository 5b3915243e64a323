#include "mobile_sim/agenda.h"

#include <set>

#include <gtest/gtest.h>

#include "base/random.h"

namespace cellbed::test {
namespace {

TEST(Agenda, GivesCallsInTheOrderOfASortedSet) {
  Random random(1, Stream::arrivals);
  Agenda agenda;
  std::set<std::pair<Time, CallId>> sorted;
  for (const CallId call : IdRange<CallId>{20'000}) {
    const Time due{random.below(300)};
    agenda.add(due, call);
    sorted.emplace(due, call);
    while (!sorted.empty() && random.chance(number(call) < 10'000 ? 0.4 : 0.6)) {
      ASSERT_EQ(agenda.next_time(), sorted.begin()->first);
      ASSERT_EQ(agenda.take_next(), sorted.extract(sorted.begin()).value().second);
    }
    ASSERT_EQ(agenda.empty(), sorted.empty());
  }
}

}  // namespace
}  // namespace cellbed::test
