#pragma once

#include <optional>
#include <set>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "model/scenario.h"
#include "protocol/event.h"

namespace cellbed {

/// What the map shows, as the history tells it.
class Picture {
 public:
  struct Arrow {
    enum class Kind { handoff, chain, handover, carrier };
    Kind kind{};
    CellId from{};
    CellId to{};
  };

  struct Station {
    std::set<Channel> busy;
    std::set<Carrier> carriers;
    double blocking = 0;         ///< Of the cell's last few dozen calls.
    Channel vacated{};           ///< By a handoff, and not used since.
    std::size_t vacated_by = 0;  ///< The number of that handoff's arrow.
  };

  /// The scenario must outlive it.
  explicit Picture(const Scenario& scenario)
      : scenario_(scenario), conflicts_(scenario.network), stations_(scenario.network.size()) {}

  void observe(const Event& event);

  const std::vector<Station>& stations() const { return stations_; }
  std::size_t channels_of(const Station& station) const;

  /// Those since the last call, up to a few hundred.
  std::vector<Arrow> take_arrows();

 private:
  struct Call {
    CellId home{};
    CellId station{};
    Channel channel{};
  };

  Station& at(CellId cell) { return stations_[index_of(cell)]; }
  void on_ledger_entry(const Event& event);
  void on_call_event(const Event& event);
  void on_handed_off(const Call& call, const Event& event);
  void add(Arrow arrow);

  const Scenario& scenario_;
  Conflicts conflicts_;
  std::vector<Station> stations_;
  absl::flat_hash_map<CallId, Call> calls_;
  absl::flat_hash_map<std::pair<CellId, Carrier>, Time> revoked_at_;
  std::vector<Arrow> arrows_;
  std::size_t arrows_taken_ = 0;
};
template <>
inline constexpr auto kNames<Picture::Arrow::Kind> = names("handoff", "chain", "handover",
                                                           "carrier");

}  // namespace cellbed
