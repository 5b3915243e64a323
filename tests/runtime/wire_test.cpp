#include <cmath>

#include <gmock/gmock.h>

#include "model/input/problems.h"
#include "model/util/random.h"
#include "runtime/live/codec.h"
#include "runtime/live/frame_queue.h"
#include "runtime/live/report_budget.h"
#include "runtime/live/store.h"
#include "tests/fuzz/targets.h"
#include "tests/support/support.h"

namespace cellbed::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr RequestId kRequest{7};
constexpr CallId kCall{1ULL << 40};
constexpr CellId kCell{3};

std::optional<Message> over_the_wire(const Message& message) {
  v1::Message sent;
  encode(message, sent);
  v1::Message received;
  received.ParseFromString(sent.SerializeAsString());
  // Histories name a message by its field in the contract.
  EXPECT_EQ(v1::Message::descriptor()->FindFieldByNumber(received.body_case())->name(),
            name(type_of(message)));
  return decode(received);
}

TEST(Codec, EveryMessageSurvivesTheWire) {
  const std::array<Message, std::variant_size_v<Message>> messages{
      Register{"host:1", 99, Epoch{4}},
      Refusal{"no"},
      Settings{99,
               "dh",
               8.5,
               0.1,
               Duration{2'000'000},
               16,
               {{kCell, {CellId{4}, CellId{5}}}},
               "mpa",
               70,
               Duration{5},
               {{kCell}, {CellId{4}, CellId{5}}},
               3,
               2,
               Learning::ratio,
               70,
               true,
               0.25,
               {ZonePolicy::adaptive, 1.5, ZoneSettings::Rule::paper, 100, true},
               true},
      Grant{{Carrier{1}, Carrier{9}}, Epoch{4}},
      Directory{{{kCell, "host:2"}}},
      OfferRequest{kRequest, kCall, kCell, Zone::inner, true},
      Offer{kRequest, kCall, kInfinity, true},
      CallRequest{kRequest, kCall, kCell, true, {kCell, CellId{8}}, Zone::inner, true},
      CallReply{kRequest, kCall, Channel{5}, Denial::undecided},
      Release{kCall, true, true},
      HandoffCommand{kCall, kCell},
      HandoffFailure{kCall},
      Report{4, 1.0 / 3, 2, 0.5},
      ReserveRequest{kRequest, kCall, 2, 5},
      ReserveReply{kRequest, kCall, true},
      ReserveCancel{kRequest, kCall},
      Usage{{Carrier::none, Carrier{2}, Carrier{2}}, {Carrier{72}}},
      ChannelRequest{kRequest, kCall, Zone::inner},
      ChannelReply{kRequest, kCall, {Carrier{2}}, Denial::no_answer},
      Revoke{Epoch{4}, {Carrier{1}}, {Carrier{2}}, 3, true},
      RevokeReply{Epoch{4}, true, 2},
      Retune{kCall, Channel{1}, Channel{2}},
      RetuneDone{kCall, Channel{1}},
      Holding{99, kCell, Epoch{4}, {Carrier{1}, Carrier{2}}, {Carrier{2}}},
      LoadReport{Time{9}, Duration{4}, 30, 2},
      LoanQuery{Epoch{4}},
      LoanOffer{Epoch{4}, 5, {{Carrier{2}, 3, true, false}}, true},
      StoredPlan{99, 2, Time{9}, PlanReason::timetable, {1.5, 0}, {{Carrier{2}}, {}}},
      Moved{kCall, {kCell, CellId{8}}, Zone::inner}};
  for (std::size_t i = 0; i < messages.size(); ++i) {
    EXPECT_EQ(messages.at(i).index(), i);
    EXPECT_EQ(over_the_wire(messages.at(i)), messages.at(i)) << i;
  }
}

TEST(Codec, RefusesValuesThatNoNodeCouldUse) {
  EXPECT_THROW(over_the_wire(Release{CallId::none}), MalformedMessage);
  EXPECT_THROW(over_the_wire(Report{1, std::nan("")}), MalformedMessage);
  EXPECT_THROW(over_the_wire(Grant{{Carrier{4'000'000'000}}}), MalformedMessage);
  EXPECT_THROW(over_the_wire(CallRequest{kRequest, kCall, kCell, false, {}}), MalformedMessage);
  EXPECT_EQ(decode(v1::Message{}), std::nullopt);
}

TEST(Codec, WhatItLetsThroughNeverUpsetsAStation) {
  Random random(1, Stream::arrivals);
  for (int i = 0; i < 2000; ++i) {
    std::string bytes(2000, '\0');
    for (char& byte : bytes) byte = static_cast<char>(random.below(256));
    ASSERT_NO_THROW(fuzz_station(bytes)) << i;
  }
}

TEST(FrameQueue, ANewerReportReplacesOneStillQueued) {
  FrameQueue queue;
  EXPECT_TRUE(queue.push(Report{3, 0.1}));
  EXPECT_TRUE(queue.push(ReserveRequest{kRequest, kCall}));
  EXPECT_FALSE(queue.push(Report{2, 0.2}));
  v1::Frame frame;
  queue.take(frame);
  ASSERT_EQ(frame.messages_size(), 2);
  EXPECT_EQ(decode(frame.messages(0)), Message(Report{2, 0.2}));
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
  EXPECT_FALSE(is_minor({3}, {ReserveRequest{kRequest, kCall}, Report{2}}));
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
  for (int i = 1; i < FrameQueue::kMostMessages; ++i) queue.push(Release{kCall});
  EXPECT_TRUE(queue.is_full());
}

TEST(Store, KeepsTheLatestRecordOfEachTypeAndKeyForItsOwnNodeAlone) {
  const ScratchFolder folder;
  const auto path = folder.path() / "store.db";
  const auto opening_as = [&](NodeId node) { return [&, node] { Store(path, node).load(); }; };
  const Message directory = Directory{{{kCell, "host:2"}}};
  {
    Store store(path, station_of(kCell));
    store.save(directory);
    store.save(Grant{{Carrier{1}}});
    store.save(Grant{{Carrier{2}}});
    store.save(Grant{{Carrier{3}}}, 7);
    store.commit();
    store.save(Grant{{Carrier{4}}});  // Never committed.
    EXPECT_THAT(opening_as(station_of(kCell)),
                ThrowsMessage<InputError>(HasSubstr("another process")));
  }
  EXPECT_THAT(Store(path, station_of(kCell)).load(),
              ElementsAre(Grant{{Carrier{2}}}, Grant{{Carrier{3}}}, directory));
  EXPECT_THAT(opening_as(NodeId::mobiles),
              ThrowsMessage<InputError>(HasSubstr("belongs to station-3")));

  folder.write("store.db", "This is somebody's shopping list, and must not be overwritten.");
  EXPECT_THAT(opening_as(NodeId::mobiles), ThrowsMessage<InputError>(HasSubstr("not a database")));
}

}  // namespace
}  // namespace cellbed::test
