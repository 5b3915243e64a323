#include "runtime/live/grpc_setup.h"

#include <array>
#include <utility>

#include <absl/synchronization/mutex.h>
#include <grpc/support/log.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/server_builder.h>
#include <spdlog/spdlog.h>

#include "model/protocol/timeouts.h"

namespace cellbed {
namespace {

// A ping resets the other side's timer, so on a healthy link only the dialling side ever sends one.
constexpr int kDiallerPingsAfterMs = 2000;
constexpr int kListenerPingsAfterMs = 2500;
constexpr int kSilenceMs =
    std::chrono::duration_cast<std::chrono::milliseconds>(Timeouts::kLinkSilence).count();

constexpr std::array kBothSides = std::to_array<std::pair<const char*, int>>({
    {GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0},
    {GRPC_ARG_HTTP2_BDP_PROBE, 0},  // It would add a ping to most of our small frames.
    {GRPC_ARG_ENABLE_CHANNELZ, 0},
});

/// gRPC calls routine events, such as a refused connection, errors. We say what they mean to us.
void start_grpc() {
  [[maybe_unused]] static const bool kIsStarted = [] {
    gpr_set_log_function(
        [](gpr_log_func_args* entry) { spdlog::debug("gRPC: {}", entry->message); });
    // Debian builds Abseil with this debugging aid on, and it taxes each of gRPC's many locks.
    absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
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
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, kDiallerPingsAfterMs);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, kSilenceMs - kDiallerPingsAfterMs);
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
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, kListenerPingsAfterMs);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, kSilenceMs - kListenerPingsAfterMs);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PING_STRIKES, 0);
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
}

}  // namespace cellbed
