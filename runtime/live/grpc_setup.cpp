#include "runtime/live/grpc_setup.h"

#include <array>
#include <utility>

#include <grpc/support/log.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/server_builder.h>
#include <spdlog/spdlog.h>

#include "model/protocol/timeouts.h"

namespace cellbed {
namespace {

constexpr int kPingAfterMs = 2000;
constexpr int kPingTimeoutMs = 3000;
static_assert(std::chrono::milliseconds(kPingAfterMs + kPingTimeoutMs) == Timeouts::kLinkSilence);

constexpr std::array kBothSides = std::to_array<std::pair<const char*, int>>({
    {GRPC_ARG_KEEPALIVE_TIME_MS, kPingAfterMs},
    {GRPC_ARG_KEEPALIVE_TIMEOUT_MS, kPingTimeoutMs},
    {GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0},
    {GRPC_ARG_HTTP2_BDP_PROBE, 0},  // It would add a ping to most of our small frames.
    {GRPC_ARG_ENABLE_CHANNELZ, 0},
});

/// gRPC calls routine events, such as a refused connection, errors. We say what they mean to us.
void start_grpc() {
  [[maybe_unused]] static const bool kIsStarted = [] {
    gpr_set_log_function(
        [](gpr_log_func_args* entry) { spdlog::debug("gRPC: {}", entry->message); });
    // Never undone, or gRPC would stop and start its threads whenever the last channel closed.
    grpc_init();
    return true;
  }();
}

}  // namespace

std::shared_ptr<grpc::Channel> open_channel(const std::string& address) {
  start_grpc();
  grpc::ChannelArguments arguments;
  for (const auto& [key, value] : kBothSides) arguments.SetInt(key, value);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);  // gRPC would send even loopback to one.
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
  arguments.SetInt(GRPC_ARG_SERVICE_CONFIG_DISABLE_RESOLUTION, 1);
  return grpc::CreateCustomChannel("dns:///" + address, grpc::InsecureChannelCredentials(),
                                   arguments);
}

void configure_server(grpc::ServerBuilder& builder) {
  start_grpc();
  for (const auto& [key, value] : kBothSides) builder.AddChannelArgument(key, value);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PING_STRIKES, 0);
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
}

}  // namespace cellbed
