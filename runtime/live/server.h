#pragma once

#include <functional>
#include <memory>
#include <string>

#include "cellbed/v1/node.grpc.pb.h"
#include "model/protocol/status.h"

namespace cellbed {

/// A node's gRPC server: the Node service on a completion queue, with health and reflection.
class Server {
 public:
  /// Throws std::runtime_error, with the system's reason, if it cannot listen.
  Server(const std::string& address, std::function<NodeStatus()> inspect);
  ~Server();

  int port() const { return port_; }
  v1::Node::AsyncService& service() { return service_; }
  grpc::ServerCompletionQueue& completions() { return *completions_; }

 private:
  class Health;
  class Inspection;

  std::function<NodeStatus()> inspect_;
  v1::Node::AsyncService service_;
  std::unique_ptr<Health> health_;
  std::unique_ptr<grpc::ServerCompletionQueue> completions_;
  std::unique_ptr<grpc::Server> server_;
  int port_ = 0;
  bool is_stopping_ = false;
};

}  // namespace cellbed
