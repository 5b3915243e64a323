#pragma once

#include <string>
#include <vector>

#include "input/scenario_reader.h"

namespace cellbed {

/// Every combination of the axes' values. The last axis varies fastest.
class Sweep {
 public:
  /// `flags` are the values of --vary. Each replaces the scenario's own axis for that key, if it
  /// has one; --set pins a key instead. Throws InputError with the mistakes of all combinations.
  Sweep(ScenarioSource base, const std::vector<std::string>& flags);

  const std::vector<SweepAxis>& axes() const { return axes_; }
  std::size_t size() const { return size_; }

  /// For each axis, the index of the point's value.
  std::vector<std::size_t> choices_at(std::size_t point) const;
  std::vector<std::string> values_at(std::size_t point) const;

  LoadedScenario load(std::size_t point) const;

 private:
  void check_every_point() const;

  ScenarioSource base_;
  std::vector<SweepAxis> axes_;
  std::size_t size_ = 1;
};

}  // namespace cellbed
