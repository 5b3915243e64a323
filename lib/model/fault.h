#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/ids.h"
#include "base/names.h"
#include "base/random.h"
#include "base/time.h"

namespace cellbed {

enum class FaultKind { kill, pause, partition, delay, reset };
template <>
inline constexpr auto kNames<FaultKind> = names("kill", "pause", "partition", "delay", "reset");

/// What a partition stops, as its listed nodes see it.
enum class Direction { both, inbound, outbound };
template <>
inline constexpr auto kNames<Direction> = names("both", "inbound", "outbound");

/// What a delay slows. The backhaul is every link but those of the mobiles, which stand for radio.
enum class LinkSet { all, backhaul };
template <>
inline constexpr auto kNames<LinkSet> = names("all", "backhaul");

/// All times are scenario time.
struct Fault {
  FaultKind kind{};
  Time at{};
  std::optional<Duration> lasts;  ///< Empty: until the traffic ends. A reset has none.
  std::vector<NodeId> nodes;      ///< A delay may list none, and then slows every link.
  Direction direction = Direction::both;
  LinkSet links = LinkSet::all;
  Duration delay{};
  Duration jitter{};

  bool lists(NodeId node) const;
  bool is_on_network() const { return kind != FaultKind::kill && kind != FaultKind::pause; }
  bool operator==(const Fault&) const = default;
};

/// As a scenario would spell it: "{at: 5m, for: 4m, kill: [6, 7]}".
std::string to_yaml(const Fault& fault);
std::string to_yaml(std::span<const Fault> faults);

/// The faults in force at one moment. Both runtimes ask it what a fault means, so they agree.
class ActiveFaults {
 public:
  void begin(const Fault& fault);
  void end(const Fault& fault);

  bool empty() const { return faults_.empty(); }
  bool kills(NodeId node) const { return afflicts(FaultKind::kill, node); }
  bool pauses(NodeId node) const { return afflicts(FaultKind::pause, node); }

  bool partitions(NodeId node) const { return afflicts(FaultKind::partition, node); }

  /// Whether a partition holds back what `from` sends to `to`.
  bool cuts(NodeId from, NodeId to) const;

  /// Draws the time that a message takes. Delays that overlap add up.
  Duration delay(NodeId from, NodeId to, Random& random) const;

 private:
  bool afflicts(FaultKind kind, NodeId node) const;

  std::vector<Fault> faults_;
};

/// The beginnings and ends of a list of faults, in order of time.
class FaultTimeline {
 public:
  struct Change {
    Time at{};
    std::size_t fault = 0;  ///< Its index in the list.
    bool begins = false;
  };

  explicit FaultTimeline(std::span<const Fault> faults);

  Time next_at() const { return changes_.empty() ? kNever : changes_.back().at; }

  /// Takes the next change, if it is due by `now`. Endless faults end at `kNever`.
  std::optional<Change> take_due(Time now);

  /// Forgets the faults that have not begun, so that only the ends of the others remain.
  void forget_future_faults();

 private:
  std::vector<Change> changes_;  ///< Latest first.
};

/// The most that the faults can delay a message.
Duration longest_delay(std::span<const Fault> faults);

}  // namespace cellbed
