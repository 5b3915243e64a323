#include "testbed/analyze/coverage_pools.h"

#include <algorithm>
#include <map>
#include <set>

#include "analysis/cliques.h"
#include "model/geometry/hearing.h"

namespace cellbed {
namespace {

constexpr double kMostRayCrossings = 4e7;  ///< At an effort of 1.
constexpr double kLeastRays = 24;
constexpr double kMostRays = 360;

/// A call that hears more stations is hardly ever the one to be blocked.
constexpr std::size_t kMostStationsOfAStream = 4;
constexpr std::size_t kMostStationsOfAPool = 3;
constexpr std::size_t kMostChannelsOfAPool = 20'000;

using Stations = std::vector<CellId>;

class PoolBuilder {
 public:
  explicit PoolBuilder(const Scenario& scenario)
      : scenario_(scenario),
        network_(scenario.network),
        conflicts_(network_),
        streams_from_(network_.size()) {}

  void add_calls_by_cell() {
    for (const CellId cell : IdRange<CellId>{network_.size()}) {
      const double inner = scenario_.inner_share_of(cell);
      add_calls(cell, {{cell}, {{1 - inner, inner}}});
    }
  }

  void add_calls_by_hearing(double effort) {
    double crossings = 0;
    for (const Cell& cell : network_.cells)
      crossings += static_cast<double>(cell.overlaps.size() + 4);
    const double rays = std::min(kMostRays, effort * kMostRayCrossings / crossings);
    if (rays < kLeastRays)
      throw OutOfReach("the stations' coverage overlaps in too many ways to measure");
    // A smaller load gives a lower bound, which leaves room for the error between rays.
    const double margin = 1 - 0.5 / rays;
    const double inner = scenario_.traffic.inner_share;
    for (const CellId cell : IdRange<CellId>{network_.size()}) {
      for (const auto& [stations, share] :
           audiences_in(cell, network_, static_cast<int>(rays), kMostStationsOfAStream))
        add_calls(cell, {stations,
                         {{margin * share[Zone::outer] * (1 - inner),
                           margin * (share[Zone::inner] + share[Zone::outer] * inner)}}});
    }
  }

  PooledTraffic finish(double effort) {
    std::set<Stations> sets;
    for (const auto& [stations, erlangs] : loads_) {
      for (const Zone zone : {Zone::outer, Zone::inner}) {
        if (erlangs[zone] == 0) continue;
        streams_from_[index_of(stations.front())].push_back(
            {traffic_.erlangs.size(), &stations, zone});
        traffic_.erlangs.push_back(erlangs[zone]);
      }
      if (stations.size() <= kMostStationsOfAPool) sets.insert(stations);
    }
    for (Clique& clique : covering_cliques(conflicts_, effort)) sets.insert(std::move(clique));
    Stations all;
    for (const CellId cell : IdRange<CellId>{network_.size()}) all.push_back(cell);
    for (const Stations& stations : sets) add_pools(stations);

    // The calls that were left out are in no pool but that of the whole network.
    const double rest = scenario_.traffic.total_erlangs() - total_of(traffic_.erlangs);
    streams_from_[0].push_back(
        {traffic_.erlangs.size(), &all, scenario_.has_zones() ? Zone::inner : Zone::outer});
    traffic_.erlangs.push_back(std::max(0.0, rest));
    add_pools(all);
    return std::move(traffic_);
  }

 private:
  struct Stream {
    std::size_t index = 0;
    const Stations* stations = nullptr;
    Zone zone{};
  };

  void add_calls(CellId cell, const Audience& audience) {
    for (const Zone zone : {Zone::outer, Zone::inner})
      loads_[audience.stations][zone] +=
          scenario_.traffic.erlangs[index_of(cell)] * audience.share[zone];
  }

  /// One for the outer calls, and one for all of them, which also has the inner channels.
  void add_pools(const Stations& stations) {
    const Spectrum& spectrum = scenario_.spectrum;
    PooledTraffic::Pool outer{
        {}, cliques_covering(stations) * spectrum.carriers * spectrum.channels_per_carrier};
    PooledTraffic::Pool both{
        {},
        outer.channels + stations.size() * spectrum.inner_carriers * spectrum.channels_per_carrier};
    for (const CellId first : stations) {
      for (const Stream& stream : streams_from_[index_of(first)]) {
        if (!std::ranges::all_of(*stream.stations, [&](CellId cell) {
              return std::ranges::binary_search(stations, cell);
            }))
          continue;
        both.streams.push_back(stream.index);
        if (stream.zone == Zone::outer) outer.streams.push_back(stream.index);
      }
    }
    const auto add = [&](PooledTraffic::Pool& pool) {
      if (!pool.streams.empty() && pool.channels <= kMostChannelsOfAPool)
        traffic_.pools.push_back(std::move(pool));
    };
    const bool has_inner_calls = both.streams.size() > outer.streams.size();
    if (has_inner_calls) add(both);
    if (!has_inner_calls || spectrum.inner_carriers > 0) add(outer);
  }

  /// A carrier is in use in one station of each at most.
  std::size_t cliques_covering(const Stations& stations) const {
    std::set<CellId> left(stations.begin(), stations.end());
    std::size_t count = 0;
    for (; !left.empty(); ++count) {
      Clique clique{left.extract(left.begin()).value()};
      for (const CellId rival : conflicts_.rivals(clique[0])) {
        const auto conflicts_with = [&](CellId member) {
          return std::ranges::binary_search(conflicts_.rivals(rival), member);
        };
        if (std::ranges::all_of(clique, conflicts_with) && left.erase(rival) > 0)
          clique.push_back(rival);
      }
    }
    return count;
  }

  const Scenario& scenario_;
  const Network& network_;
  Conflicts conflicts_;
  std::map<Stations, ByZone<double>> loads_;
  std::vector<std::vector<Stream>> streams_from_;  ///< By the first of their stations.
  PooledTraffic traffic_;
};

}  // namespace

PooledTraffic coverage_pools(const Scenario& scenario, Serving serving, double effort) {
  PoolBuilder builder(scenario);
  serving == Serving::own_station ? builder.add_calls_by_cell()
                                  : builder.add_calls_by_hearing(effort);
  return builder.finish(effort);
}

}  // namespace cellbed
