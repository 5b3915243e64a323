#pragma once

#include <map>
#include <memory>
#include <string>

#include "base/ids.h"

namespace cellbed {

/// The launcher's side of lockstep. It owns scenario time, and fires the next timer only when the
/// nodes' counts show that every message sent has been handled.
class Conductor {
 public:
  explicit Conductor(const std::map<NodeId, std::string>& addresses);
  ~Conductor();

  /// Works for a moment. Throws std::runtime_error if a node drops out or never goes quiet.
  void conduct();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace cellbed
