#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "model/geometry/network.h"
#include "testbed/observer/batch_means.h"
#include "testbed/reproduce/paper.h"

namespace cellbed {

/// Runs what some papers' measures need, each run once however many use it.
class Measurements {
 public:
  /// Simulations offer `call_share` of their calls. Throws InputError if a scenario does not load.
  Measurements(std::span<const Paper> papers, double call_share);

  std::size_t size() const { return runs_.size(); }

  /// Different runs may be done at once. One that `goes_on` stops has no result.
  void run(std::size_t index, const std::function<bool()>& goes_on);

  /// Only a simulated blocking has an interval. Throws InputError if its run has no such number.
  Estimate of(const Measure& measure) const;

  /// The same for a list of pairs of numbers.
  std::vector<Point> points_of(const Measure& measure) const;

  /// In all the simulations.
  std::uint64_t violations() const;

 private:
  struct Run {
    Measure measure;
    nlohmann::ordered_json result;
  };

  void add(const Measure& measure);

  double call_share_;
  std::vector<Run> runs_;
  std::map<std::string, std::size_t> run_named_;
};

}  // namespace cellbed
