#pragma once

#include <cstdint>
#include <memory>
#include <queue>
#include <vector>

#include "base/random.h"
#include "controller/packing/policy.h"
#include "input/scenario_reader.h"
#include "mobile_sim/traffic_source.h"

namespace cellbed {

/// Offers calls straight to a packing policy, and carries out its decisions in an instant, so that
/// the decisions can be timed by themselves.
class OfflineTraffic {
 public:
  struct Tally {
    std::uint64_t offered = 0;
    std::uint64_t blocked = 0;
    std::uint64_t undecided = 0;
    std::uint64_t moves = 0;
    std::vector<double> decision_seconds;
  };

  explicit OfflineTraffic(LoadedScenario loaded);

  /// Ends the calls that are due, and offers one.
  void offer_next();

  Tally tally;

 private:
  bool admit(CellId cell);
  void depart(CellId cell);
  void apply(const std::vector<Change>& changes);
  bool seat(CellId cell, const std::vector<Carrier>& onto);
  void show(CellId cell);

  template <class Decide>
  auto timed(Decide decide);

  LoadedScenario loaded_;
  const Scenario& scenario_ = loaded_.scenario;
  Conflicts conflicts_{scenario_.network};
  Plan plan_;
  Plan held_ = plan_;
  Plan calls_{plan_.size()};  ///< The carrier of each.
  Occupancy occupancy_{conflicts_, scenario_.spectrum};
  std::unique_ptr<PackingPolicy> policy_ = make_packing_policy({scenario_, conflicts_, plan_});
  TrafficSource source_{scenario_};
  using End = std::pair<Time, CellId>;
  std::priority_queue<End, std::vector<End>, std::greater<>> ends_;
  Random random_{scenario_.run.seed, Stream::network};
};

}  // namespace cellbed
