#include "runtime/live/server.h"

#include <thread>
#include <utility>

#include <fmt/core.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include "cellbed/v1/node.grpc.pb.h"
#include "grpc/health/v1/health.grpc.pb.h"
#include "runtime/live/address.h"
#include "runtime/live/codec.h"
#include "runtime/live/event_loop.h"
#include "runtime/live/grpc_setup.h"

namespace cellbed {

namespace {

namespace health = grpc::health::v1;

/// gRPC's own health service starts threads that poll every connection, and they would take the
/// node's messages off the wire and then have to wake it. A synchronous service does not poll.
class HealthService final : public health::Health::Service {
  static bool is_known(const std::string& service) {
    return service.empty() || service == v1::Node::service_full_name();
  }

  grpc::Status Check(grpc::ServerContext* /*context*/, const health::HealthCheckRequest* request,
                     health::HealthCheckResponse* response) override {
    if (!is_known(request->service())) return {grpc::StatusCode::NOT_FOUND, "unknown service"};
    response->set_status(health::HealthCheckResponse::SERVING);
    return grpc::Status::OK;
  }

  grpc::Status Watch(grpc::ServerContext* context, const health::HealthCheckRequest* request,
                     grpc::ServerWriter<health::HealthCheckResponse>* writer) override {
    health::HealthCheckResponse response;
    response.set_status(is_known(request->service())
                            ? health::HealthCheckResponse::SERVING
                            : health::HealthCheckResponse::SERVICE_UNKNOWN);
    writer->Write(response);
    while (!context->IsCancelled()) std::this_thread::sleep_for(std::chrono::milliseconds(100));
    return grpc::Status::CANCELLED;
  }
};

struct NodeService {
  v1::Node::AsyncService methods;
  std::unique_ptr<grpc::ServerCompletionQueue> completions;
  std::function<NodeStatus()> inspect;  ///< Empty once the server is stopping.
};

/// One Inspect call. It owns itself while gRPC holds it as a tag.
class Inspection final : public Completion {
 public:
  static void await(NodeService& service) {
    auto* call = new Inspection(service);
    service.methods.RequestInspect(&call->context_, &call->request_, &call->responder_,
                                   service.completions.get(), service.completions.get(),
                                   static_cast<Completion*>(call));
  }

  void complete(bool ok) override {
    if (!ok || !service_.inspect || std::exchange(is_answered_, true)) {
      delete this;
      return;
    }
    await(service_);
    v1::Status status;
    encode(service_.inspect(), status);
    responder_.Finish(status, grpc::Status::OK, static_cast<Completion*>(this));
  }

 private:
  explicit Inspection(NodeService& service) : service_(service) {}

  NodeService& service_;
  grpc::ServerContext context_;
  v1::InspectRequest request_;
  grpc::ServerAsyncResponseWriter<v1::Status> responder_{&context_};
  bool is_answered_ = false;
};

}  // namespace

struct Server::State {
  NodeService node;
  HealthService health;
  std::unique_ptr<grpc::Server> server;
  int port = 0;
};

Server::Server(const std::string& address, std::function<NodeStatus()> inspect)
    : state_(std::make_unique<State>()) {
  // gRPC gives no reason for a failure, and takes one address of a name's several for success.
  if (const auto reason = why_cannot_listen(address)) {
    throw std::runtime_error(fmt::format("cannot listen on {}: {}", address, *reason));
  }
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  grpc::ServerBuilder builder;
  configure_server(builder);
  builder.AddListeningPort(address, grpc::InsecureServerCredentials(), &state_->port);
  builder.RegisterService(&state_->node.methods);
  builder.RegisterService(&state_->health);
  state_->node.inspect = std::move(inspect);
  state_->node.completions = builder.AddCompletionQueue();
  state_->server = builder.BuildAndStart();
  if (!state_->server)
    throw std::runtime_error(
        fmt::format("cannot listen on {}; --log-level debug shows why", address));
  Inspection::await(state_->node);
}

Server::~Server() {
  state_->node.inspect = nullptr;
  state_->server->Shutdown(std::chrono::system_clock::now());
  drain(completions());
}

int Server::port() const { return state_->port; }

grpc::CompletionQueue& Server::completions() { return *state_->node.completions; }

void Server::await_link(grpc::ServerContext& context, LinkCall& call, void* tag) {
  NodeService& node = state_->node;
  node.methods.RequestLink(&context, &call, node.completions.get(), node.completions.get(), tag);
}

}  // namespace cellbed
