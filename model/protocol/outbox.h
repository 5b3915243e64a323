#pragma once

#include <list>
#include <memory>
#include <type_traits>
#include <utility>

#include "model/protocol/messages.h"

namespace cellbed {

struct Envelope {
  NodeId from{};
  NodeId to{};
  Message message = Report{};
};

/// Messages that are yet to go. They never move, so a runtime can deliver one while its receiver
/// adds more.
///
/// To destroy a variant takes a jump that is hard to predict, and most messages own no memory. So
/// those are never destroyed, only written over.
class Outbox {
 public:
  using Iterator = std::list<Envelope>::iterator;

  Outbox() = default;
  Outbox(const Outbox&) = delete;
  Outbox& operator=(const Outbox&) = delete;

  template <class Body>
  [[gnu::always_inline]] void add(NodeId from, NodeId to, Body&& body) {
    if (std::next(end_) == envelopes_.end()) [[unlikely]]
      grow();
    Envelope& envelope = *end_++;
    envelope.from = from;
    envelope.to = to;
    std::construct_at(&envelope.message, std::forward<Body>(body));
    if (!std::is_trivially_destructible_v<std::remove_cvref_t<Body>>) owns_memory_ = true;
  }

  Iterator begin() { return envelopes_.begin(); }
  Iterator end() { return end_; }

  void erase_from(Iterator first) {
    if (owns_memory_) [[unlikely]]
      free_memory_from(first);
    end_ = first;
  }

  void clear() { erase_from(begin()); }

 private:
  [[gnu::noinline]] void grow() { envelopes_.emplace_back(); }

  [[gnu::noinline]] void free_memory_from(Iterator first) {
    owns_memory_ = first != begin();
    for (; first != end_; ++first) first->message = Report{};
  }

  std::list<Envelope> envelopes_{1};
  Iterator end_ = envelopes_.begin();  ///< There is always one here. From it on, none owns memory.
  bool owns_memory_ = false;
};

}  // namespace cellbed
