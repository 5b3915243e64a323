#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <list>
#include <optional>
#include <queue>
#include <span>
#include <utility>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "base/random.h"
#include "model/fault.h"
#include "protocol/actions.h"

namespace cellbed {

/// The simulator's links. They behave as gRPC streams over TCP do: a link delivers in order; a
/// partition or a pause holds messages back; and only a link that breaks loses any. Its two ends
/// learn of a break separately, and the end that dialled tries again.
///
/// Every message passes the same test of its link, with faults or without. But messages that are
/// due together go in one of two orders, on which the digests of recorded runs depend. A *burst* is
/// all that follows from one step on an empty network with no fault, and goes in the order of
/// sending. At any other time, links take turns.
class Wires {
 public:
  struct Delivery {
    template <class What, class... Parts>
    Delivery(NodeId receiver, Time now, std::in_place_type_t<What> type, Parts&&... parts)
        : to(receiver), input{{now, now}, Input::What(type, std::forward<Parts>(parts)...)} {}

    NodeId to;
    Input input;
  };

  explicit Wires(std::uint64_t seed) : random_(seed, Stream::network) {}

  void dial(NodeId dialler, NodeId listener, Time now);

  /// Comes before a step that is no part of a burst, since that may begin one.
  void await_burst() { is_burst_ = faults_.empty() && agenda_.empty(); }

  /// Moves the messages away.
  void send(NodeId from, std::span<Send> sends, Time now);

  /// What the burst has sent since the last call. It lasts until the next.
  std::span<const Delivery> next_of_burst();

  /// `faults` are those now in force. Killed nodes' links break at once.
  void update(const ActiveFaults& faults, Time now);

  /// Breaks the node's links, and loses what was in flight on them.
  void reset(NodeId node, Time now);

  Time next_due() const { return agenda_.empty() ? kNever : agenda_.top().due; }

  /// Takes the step that is due next. Not every step has something for a node.
  std::optional<Delivery> step();

 private:
  using Session = std::uint32_t;  ///< One life of a link. Zero is none.

  struct Packet {
    enum class Kind {
      open,
      message,
      close,
      time_out,  ///< The end gives up by itself, so no partition holds this back.
    };
    Kind kind{};
    Session session = 0;
    Time due{};
    Message message;
  };

  struct End {
    NodeId node{};
    Session session = 0;  ///< The one that this end believes is up.
    std::list<Packet> inbox;
  };

  static constexpr std::size_t kDialler = 0;

  struct Link {
    std::array<End, 2> ends;
    Session session = 0;
    bool is_wanted = false;
    bool is_dialling = false;
    Time times_out_at = kNever;
  };

  /// One direction of a link.
  struct Way {
    std::uint32_t link = 0;
    std::uint8_t to_end = 0;
    bool is_open = false;  ///< The link is up, and the sender knows it.
  };

  struct Task {
    enum class Kind { deliver, connect, time_out };
    Time due{};
    std::uint64_t order = 0;
    Kind kind{};
    std::size_t link = 0;
    std::size_t end = 0;

    bool operator>(const Task& other) const {
      return std::pair{due, order} > std::pair{other.due, other.order};
    }
  };

  static std::uint64_t key_of(NodeId from, NodeId to) {
    return index_of(from) << 32 | index_of(to);
  }

  void schedule(Task::Kind kind, std::size_t link, Time due, std::size_t end = 0);
  void enqueue(std::size_t link, std::size_t end, Packet packet);
  void redial(std::size_t link, Time due);
  void connect(std::size_t link, Time now);
  void sever(std::size_t link, Packet::Kind notice, Time now);
  void drop_dead_end(std::size_t link, std::size_t end, Time now);
  std::optional<Delivery> deliver(const Task& task);
  void update_ways(const Link& link);
  bool is_stalled(const Link& link) const;

  std::vector<Link> links_;
  absl::flat_hash_map<std::uint64_t, Way> ways_;
  std::priority_queue<Task, std::vector<Task>, std::greater<>> agenda_;
  bool is_burst_ = false;
  std::vector<Delivery> burst_;
  std::vector<Delivery> arriving_;
  ActiveFaults faults_;
  Random random_;
  std::uint64_t tasks_ = 0;
  Session last_session_ = 0;
};

}  // namespace cellbed
