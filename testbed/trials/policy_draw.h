#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "input/scenario_reader.h"

namespace cellbed {

/// The combinations of the four policy keys that a scenario can run with, for `cellbed test`.
class PolicyDraw {
 public:
  explicit PolicyDraw(const ScenarioSource& source);

  std::size_t size() const { return combinations_.size(); }

  /// As values of --set. Any `size` seeds in a row get each combination once.
  const std::vector<std::string>& at(std::uint64_t seed) const {
    return combinations_[seed % size()];
  }

 private:
  std::vector<std::vector<std::string>> combinations_;
};

}  // namespace cellbed
