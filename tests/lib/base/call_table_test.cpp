#include "base/call_table.h"

#include <map>
#include <string>

#include <gtest/gtest.h>

#include "base/random.h"

namespace cellbed {
namespace {

// Calls are mostly added in order, but a history or a peer can name any call at any time.
TEST(CallTable, AgreesWithAMap) {
  Random random(1, Stream::arrivals);
  CallTable<std::string> table;
  std::map<CallId, std::string> map;
  std::uint64_t newest = 0;
  for (int step = 0; step < 20'000; ++step) {
    const bool is_new = random.chance(0.3);
    const CallId call{is_new ? ++newest : random.below(newest + 2)};
    if (is_new || random.chance(0.1)) {
      const std::string value = "added at step number " + std::to_string(step);
      ASSERT_EQ(table.find_or_add(call, value), map.try_emplace(call, value).first->second);
    } else {
      ASSERT_EQ(table.find(call) != nullptr, map.contains(call));
      table.erase(call);
      map.erase(call);
      ASSERT_EQ(table.find(call), nullptr);
    }
    ASSERT_EQ(table.size(), map.size());
  }

  std::vector<CallId> calls;
  for (const auto& [call, value] : map) {
    calls.push_back(call);
    EXPECT_EQ(table.at(call), value);
  }
  EXPECT_EQ(table.calls(), calls);
}

TEST(CallTable, KeepsACallThatOutlastsManyLaterOnes) {
  CallTable<int> table;
  table.find_or_add(CallId{1}, 7);
  for (CallId call{2}; call < CallId{1000}; call = next(call)) {
    table.find_or_add(call);
    table.erase(call);
  }
  EXPECT_EQ(table.calls_where([](int value) { return value == 7; }), std::vector{CallId{1}});
  table.clear();
  EXPECT_THROW(table.at(CallId{1}), BrokenInvariant);
}

}  // namespace
}  // namespace cellbed
