#pragma once

#include <stdexcept>

#include "protocol/messages.h"
#include "protocol/status.h"

namespace cellbed {

namespace v1 {
class Message;
class Status;
}  // namespace v1

inline constexpr std::uint32_t kProtocolVersion = 1;

/// A peer has sent a value that no node may act on.
class MalformedMessage : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

void encode(const Message& message, v1::Message& out);
void encode(const NodeStatus& status, v1::Status& out);

// These check every value's range, so that nodes need not, and throw MalformedMessage.

/// Empty for a message of a later version of the protocol. What a Revoke means depends on who it is
/// `from`.
std::optional<Message> decode(const v1::Message& message, NodeId from);
NodeStatus decode(const v1::Status& status);
Time decode_time(std::uint64_t microseconds);
NodeId decode_node(const std::string& text);

}  // namespace cellbed
