#include "model/protocol/outbox.h"

#include <vector>

#include <gtest/gtest.h>

namespace cellbed {
namespace {

// Under the sanitizers this also shows that no message's memory leaks when it is written over.
TEST(Outbox, TakesMessagesWhileItIsReadAndReusesTheirPlaces) {
  const Message refusal = Refusal{"a reason that is too long for a short string"};
  Outbox outbox;
  for (int turn = 0; turn < 3; ++turn) {
    outbox.add(NodeId::controller, NodeId::mobiles, refusal);
    const Envelope& first = *outbox.begin();
    std::vector<Message> read;
    for (auto next = outbox.begin(); next != outbox.end(); ++next) {
      if (read.size() < 100)
        outbox.add(NodeId::mobiles, NodeId::controller, Release{CallId{read.size()}});
      read.push_back(next->message);
    }
    EXPECT_EQ(first.message, refusal);
    ASSERT_EQ(read.size(), 101);
    EXPECT_EQ(read.back(), Message(Release{CallId{99}}));

    outbox.erase_from(std::next(outbox.begin()));
    EXPECT_EQ(std::distance(outbox.begin(), outbox.end()), 1);
    outbox.clear();
    outbox.add(NodeId::mobiles, NodeId::controller, Release{});
    outbox.clear();
  }
}

}  // namespace
}  // namespace cellbed
