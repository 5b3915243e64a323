#pragma once

#include <memory>
#include <string>

namespace grpc {
class Channel;
class ServerBuilder;
}  // namespace grpc

namespace cellbed {

/// A channel with a connection, a DNS lookup and a back-off of its own. Dialling again with a new
/// one finds a peer that has moved, where gRPC would wait 30 s before it looked the name up again.
std::shared_ptr<grpc::Channel> open_channel(const std::string& address);

/// Gives a server the same keep-alive as those channels, and makes a taken port an error.
void configure_server(grpc::ServerBuilder& builder);

}  // namespace cellbed
