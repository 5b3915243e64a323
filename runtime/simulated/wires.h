#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <list>
#include <optional>
#include <queue>
#include <utility>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "model/fault.h"
#include "model/protocol/node.h"
#include "model/util/random.h"

namespace cellbed {

/// The simulator's links. They behave as gRPC streams over TCP do: a link delivers in order; a
/// partition or a pause holds messages back; and only a link that breaks loses any. Its two ends
/// learn of a break separately, and the end that dialled tries again.
class Wires {
 public:
  struct Input {
    enum class Kind { message, link_up, link_down };
    Kind kind{};
    Envelope envelope;
  };

  explicit Wires(std::uint64_t seed) : random_(seed, Stream::network) {}

  void dial(NodeId dialler, NodeId listener, Time now);
  void send(Envelope&& envelope, Time now);

  /// `faults` are those now in force. Killed nodes' links break at once.
  void update(const ActiveFaults& faults, Time now);

  /// Breaks the node's links, and loses what was in flight on them.
  void reset(NodeId node, Time now);

  /// No fault is in force and nothing is in flight, so `send` would deliver at once and in order.
  bool is_transparent() const { return faults_.empty() && agenda_.empty(); }

  Time next_due() const { return agenda_.empty() ? kNever : agenda_.top().due; }

  /// Takes the step that is due next. Not every step has something for a node.
  std::optional<Input> step();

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

  void schedule(Task::Kind kind, std::size_t link, Time due, std::size_t end = 0);
  void enqueue(std::size_t link, std::size_t end, Packet packet);
  void redial(std::size_t link, Time due);
  void connect(std::size_t link, Time now);
  void sever(std::size_t link, Packet::Kind notice, Time now);
  void drop_dead_end(std::size_t link, std::size_t end, Time now);
  std::optional<Input> deliver(const Task& task);
  bool is_stalled(const Link& link) const;

  std::vector<Link> links_;
  absl::flat_hash_map<std::pair<NodeId, NodeId>, std::size_t> link_between_;
  std::priority_queue<Task, std::vector<Task>, std::greater<>> agenda_;
  ActiveFaults faults_;
  Random random_;
  std::uint64_t tasks_ = 0;
  Session last_session_ = 0;
};

}  // namespace cellbed
