#include "runtime/live/server.h"

#include <thread>
#include <utility>

#include <fmt/core.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include "grpc/health/v1/health.grpc.pb.h"
#include "runtime/live/address.h"
#include "runtime/live/codec.h"
#include "runtime/live/event_loop.h"
#include "runtime/live/grpc_setup.h"

namespace cellbed {

namespace health = grpc::health::v1;

/// gRPC's own health service starts threads that poll every connection, and they would take the
/// node's messages off the wire and then have to wake it. A synchronous service does not poll.
class Server::Health final : public health::Health::Service {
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

/// One Inspect call. It owns itself while gRPC holds it as a tag.
class Server::Inspection final : public Completion {
 public:
  static void await(Server& server) {
    auto* call = new Inspection(server);
    server.service_.RequestInspect(&call->context_, &call->request_, &call->responder_,
                                   server.completions_.get(), server.completions_.get(),
                                   static_cast<Completion*>(call));
  }

  void complete(bool ok) override {
    if (!ok || server_.is_stopping_ || std::exchange(is_answered_, true)) {
      delete this;
      return;
    }
    await(server_);
    v1::Status status;
    encode(server_.inspect_(), status);
    responder_.Finish(status, grpc::Status::OK, static_cast<Completion*>(this));
  }

 private:
  explicit Inspection(Server& server) : server_(server) {}

  Server& server_;
  grpc::ServerContext context_;
  v1::InspectRequest request_;
  grpc::ServerAsyncResponseWriter<v1::Status> responder_{&context_};
  bool is_answered_ = false;
};

Server::Server(const std::string& address, std::function<NodeStatus()> inspect)
    : inspect_(std::move(inspect)), health_(std::make_unique<Health>()) {
  // gRPC gives no reason for a failure, and takes one address of a name's several for success.
  if (const auto reason = why_cannot_listen(address)) {
    throw std::runtime_error(fmt::format("cannot listen on {}: {}", address, *reason));
  }
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  grpc::ServerBuilder builder;
  configure_server(builder);
  builder.AddListeningPort(address, grpc::InsecureServerCredentials(), &port_);
  builder.RegisterService(&service_);
  builder.RegisterService(health_.get());
  completions_ = builder.AddCompletionQueue();
  server_ = builder.BuildAndStart();
  if (!server_)
    throw std::runtime_error(
        fmt::format("cannot listen on {}; --log-level debug shows why", address));
  Inspection::await(*this);
}

Server::~Server() {
  is_stopping_ = true;
  server_->Shutdown(std::chrono::system_clock::now());
  drain(*completions_);
}

}  // namespace cellbed
