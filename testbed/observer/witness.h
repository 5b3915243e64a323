#pragma once

#include <vector>

#include "testbed/observer/observer.h"

namespace cellbed {

/// Picks out the few events behind each violation, from a second pass over the history. So the
/// checker keeps no past, and a run that breaks no rule pays nothing for evidence.
class Witness {
 public:
  explicit Witness(Verdict& verdict);

  EventSink sink();

  /// Every violation's own event has gone by.
  bool has_seen_all() const { return open_.empty(); }

 private:
  void observe(const Event& event);

  std::vector<Violation*> open_;
};

}  // namespace cellbed
