#include "runtime/live/frame_queue.h"

#include <gtest/gtest.h>

#include "runtime/live/codec.h"
#include "runtime/live/report_budget.h"

namespace cellbed::test {
namespace {

TEST(FrameQueue, ANewerReportReplacesOneStillQueued) {
  FrameQueue queue;
  EXPECT_TRUE(queue.push(Report{3, 0.1}));
  EXPECT_TRUE(queue.push(ReserveRequest{RequestId{7}, CallId{1}}));
  EXPECT_FALSE(queue.push(Report{2, 0.2}));
  v1::Frame frame;
  queue.take(frame);
  ASSERT_EQ(frame.messages_size(), 2);
  EXPECT_EQ(decode(frame.messages(0), station_of(CellId{1})), Message(Report{2, 0.2}));
  EXPECT_TRUE(queue.empty());
  EXPECT_TRUE(queue.push(Report{1, 0.3}));
}

TEST(FrameQueue, OnlyASmallChangeThatNobodyWaitsForIsMinor) {
  const auto is_minor = [](const Report& sent, const std::vector<Message>& queued) {
    FrameQueue queue;
    v1::Frame frame;
    queue.push(sent);
    queue.take(frame);
    for (const Message& message : queued) queue.push(message);
    return queue.has_only_minor_news();
  };
  EXPECT_TRUE(is_minor({3}, {Report{2}}));
  EXPECT_TRUE(is_minor({1}, {Report{0}}));
  EXPECT_TRUE(is_minor({3}, {Report{9}, Report{4}}));
  EXPECT_FALSE(is_minor({3}, {}));
  EXPECT_FALSE(is_minor({0}, {Report{1}}));
  EXPECT_FALSE(is_minor({5}, {Report{2}}));
  EXPECT_FALSE(is_minor({1}, {Report{.chain_hops = 1}}));
  EXPECT_FALSE(is_minor({3}, {ReserveRequest{RequestId{7}, CallId{1}}, Report{2}}));
}

TEST(ReportBudget, LetsABurstThroughAndThenHoldsToItsRate) {
  using namespace std::chrono_literals;
  ReportBudget budget;
  const RealClock::time_point start{1h};
  for (int i = 0; i < 3; ++i) budget.spend(start);
  EXPECT_LE(budget.allows_next_at(), start);
  for (int i = 0; i < 100; ++i) budget.spend(std::max(start, budget.allows_next_at()));
  // The widest that the jitter allows.
  EXPECT_GT(budget.allows_next_at(), start + 18s);
  EXPECT_LT(budget.allows_next_at(), start + 60s);
}

TEST(FrameQueue, FillsUpWithRequestsButNeverWithReports) {
  FrameQueue queue;
  for (int i = 0; i < FrameQueue::kMostMessages; ++i) queue.push(Report{});
  EXPECT_FALSE(queue.is_full());
  for (int i = 1; i < FrameQueue::kMostMessages; ++i) queue.push(Release{CallId{1}});
  EXPECT_TRUE(queue.is_full());
}

}  // namespace
}  // namespace cellbed::test
