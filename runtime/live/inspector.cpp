#include "runtime/live/inspector.h"

#include <grpcpp/channel.h>

#include "cellbed/v1/node.grpc.pb.h"
#include "runtime/live/codec.h"
#include "runtime/live/grpc_setup.h"

namespace cellbed {

std::optional<NodeStatus> Inspector::inspect(Duration patience) {
  if (!channel_) channel_ = open_channel(address_);
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + patience);
  v1::Status answer;
  const grpc::Status outcome = v1::Node::NewStub(channel_)->Inspect(&context, {}, &answer);
  if (!outcome.ok()) {
    channel_.reset();  // Or the next try would wait out gRPC's back-off.
    error_ = outcome.error_message();
    return std::nullopt;
  }
  try {
    return decode(answer);
  } catch (const MalformedMessage& malformed) {
    error_ = std::string("its status is malformed: ") + malformed.what();
    return std::nullopt;
  }
}

}  // namespace cellbed
