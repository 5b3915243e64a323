// The yardstick for the simulator: EN on scenarios/overlap.yaml as a Markov chain in one loop, with
// no nodes, messages, clock or checker. Prints the calls a second, and the blocking.

#include <array>
#include <chrono>
#include <cstdio>
#include <utility>
#include <vector>

#include "analysis/transient_loss.h"
#include "base/random.h"
#include "input/scenario_reader.h"
#include "mobile_sim/places.h"
#include "protocol/messages.h"

namespace cellbed {
namespace {

constexpr int kCalls = 3'000'000;
constexpr std::size_t kChannels = 10;
constexpr double kErlangs = 8;

/// The stations that a call hears. It names the first again if they are fewer.
using Choices = std::array<std::uint8_t, 3>;

class BareGrid {
 public:
  explicit BareGrid(const Scenario& scenario)
      : network_(scenario.network), stations_(network_.size()) {
    delta_l_ = transient_loss(kChannels, kErlangs, scenario.policy.tau).delta_l;
    delta_l_[0] = kInfinity;
  }

  /// Every channel has a departure clock. One that is idle rings for nothing.
  bool is_next_call_blocked() {
    for (;;) {
      const double draw = dice_.uniform() * static_cast<double>(stations_.size());
      const auto cell = static_cast<std::size_t>(draw);
      const auto channel =
          static_cast<std::size_t>((draw - static_cast<double>(cell)) * (kChannels + kErlangs));
      if (channel >= kChannels) return !admit(draw_call(id_at<CellId>(cell)));
      Station& station = stations_[cell];
      if (channel < station.busy) station.calls[channel] = station.calls[--station.busy];
    }
  }

 private:
  struct Station {
    std::size_t busy = 0;
    std::array<Choices, kChannels> calls{};
  };

  Choices draw_call(CellId home) {
    const Heard heard = network_.heard_at(home, draw_position(network_, home, dice_));
    Choices choices{};
    choices.fill(index_of(home));
    std::size_t count = 0;
    for (const CellId station : heard) choices.at(count++) = index_of(station);
    return choices;
  }

  double cost(std::size_t station) const { return delta_l_[kChannels - stations_[station].busy]; }

  bool admit(const Choices& call) {
    std::size_t target = call[0];
    for (const std::size_t station : call) target = cost(station) < cost(target) ? station : target;
    double least = cost(target);
    Choices* moved = nullptr;
    for (std::size_t k = 0; k < call.size() && (k == 0 || call[k] != call[0]); ++k) {
      Station& taker = stations_[call[k]];
      for (std::size_t i = 0; i < taker.busy; ++i) {
        for (const std::size_t station : taker.calls[i]) {
          if (cost(station) >= least) continue;
          least = cost(target = station);
          moved = &taker.calls[i];
        }
      }
    }
    if (least == kInfinity) return false;
    Station& end = stations_[target];
    end.calls[end.busy++] = moved != nullptr ? std::exchange(*moved, call) : call;
    return true;
  }

  const Network& network_;
  std::vector<Station> stations_;
  std::vector<double> delta_l_;  ///< By free channels.
  Random dice_{1, Stream::arrivals};
};

}  // namespace
}  // namespace cellbed

int main() {
  using namespace cellbed;
  const LoadedScenario loaded =
      load_scenario(ScenarioSource::from_file(SCENARIO_FOLDER "overlap.yaml", {}));
  BareGrid grid(loaded.scenario);
  int blocked = 0;
  const auto start = std::chrono::steady_clock::now();
  for (int i = 0; i < kCalls; ++i) blocked += grid.is_next_call_blocked() ? 1 : 0;
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  std::printf("%.0f %.5f\n", kCalls / taken.count(), blocked / double{kCalls});
}
