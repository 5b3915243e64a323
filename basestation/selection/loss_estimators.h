#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "base/random.h"
#include "base/time.h"

// Panayiotou and Cassandras's section 3.4. Both estimate the calls that a station would lose within
// the horizon, by the channels that are free at its start. Each arrival starts such a window.

namespace cellbed {

struct Sighting {
  std::uint32_t channels = 0;
  std::uint32_t free = 0;  ///< As the call arrives.
  Time now{};
  Duration holding_time{};
  Duration horizon{};
};

/// The calls lost in closed windows, by the channels free at their start.
class WindowTally {
 public:
  void add(std::size_t free, double lost);

  /// A state that has not come up is taken to be like the one above it.
  std::vector<double> means() const;

 private:
  std::vector<double> windows_;
  std::vector<double> lost_;
};

/// Counts the calls that found the station full, and so learns only of the states that it visits.
class RatioEstimator {
 public:
  void on_arrival(const Sighting& sighting);

  /// By the channels free.
  std::vector<double> losses() const { return closed_.means(); }

 private:
  struct Window {
    Time end{};
    std::uint32_t free = 0;
    std::uint64_t lost_before = 0;
  };

  std::deque<Window> open_;
  std::uint64_t lost_ = 0;
  WindowTally closed_;
};

/// Table 3: replays each window's arrivals from every state at once. As printed, all states share
/// the real departures and keep the calls that they would have blocked. Here each blocks its own,
/// and has as many departures as suit its own calls, drawn so that neighbouring states stay close.
class ConcurrentEstimator {
 public:
  void on_arrival(const Sighting& sighting);

  /// By the channels free.
  std::vector<double> losses() const { return closed_.means(); }

 private:
  struct Window {
    Time end{};
    std::uint32_t channels = 0;
    std::vector<std::uint32_t> busy;  ///< In each what-if state, by the channels free at the start.
    std::vector<std::uint32_t> lost;
  };

  void close(const Window& window);

  std::deque<Window> open_;
  Time last_arrival_{};
  KeyedRandom random_{0};
  WindowTally closed_;
};

}  // namespace cellbed
