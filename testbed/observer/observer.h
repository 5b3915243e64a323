#pragma once

#include <span>

#include "testbed/observer/checker.h"
#include "testbed/observer/statistics.h"

namespace cellbed {

struct Outcome {
  Figures figures;
  Verdict verdict;
};

/// Checks the rules and keeps the statistics. It takes no part in the protocol.
struct Observer {
  explicit Observer(const Scenario& scenario)
      : checker(scenario),
        statistics(scenario),
        is_large(scenario.network.size() > kCellsThatFitInCache) {}

  EventSink sink() {
    return [this](std::span<const Event> events) {
      if (is_large) prepare_for(events);
      for (const Event& event : events) {
        checker.observe(event);
        statistics.observe(event);
      }
    };
  }

  void prepare_for(std::span<const Event> events) const {
    for (const Event& event : events) {
      checker.prepare_for(event);
      statistics.prepare_for(event);
    }
  }

  Outcome outcome() const { return {statistics.figures(), checker.verdict()}; }

  Checker checker;
  Statistics statistics;
  bool is_large;
};

}  // namespace cellbed
