#include "protocol/messages.h"

namespace cellbed {
namespace {

struct TypeOf {
  const MessageType& operator()(const SchemeMessage& message) const { return message.type; }

  template <class Body>
  const MessageType& operator()(const Body& /*body*/) const {
    return Body::kType;
  }
};

}  // namespace

const MessageType& type_of(const Message& message) { return std::visit(TypeOf{}, message); }

}  // namespace cellbed
