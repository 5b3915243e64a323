#pragma once

#include <algorithm>
#include <vector>

#include "protocol/messages.h"

namespace cellbed {

/// New calls that wait for the station's scheme, the earliest first.
class WaitingCalls {
 public:
  struct Entry {
    CallRequest request;
    Time deadline{};
    RequestId asked{};  ///< The scheme's number for its request, once it has made one.
    int failures = 0;
  };

  /// Another call can take the channel that was meant for one that waits, so it may try again.
  static constexpr int kMostFailures = 3;

  Entry* find(CallId call) {
    const auto found =
        std::ranges::find(entries, call, [](const Entry& entry) { return entry.request.call; });
    return found == entries.end() ? nullptr : &*found;
  }

  void forget(CallId call) {
    std::erase_if(entries, [&](const Entry& entry) { return entry.request.call == call; });
  }

  std::vector<Entry> entries;
};

}  // namespace cellbed
