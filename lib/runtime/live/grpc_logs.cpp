#include "runtime/live/grpc_logs.h"

#include <spdlog/spdlog.h>

#ifdef GRPC_LOGS_THROUGH_ABSEIL

#include <absl/log/globals.h>
#include <absl/log/initialize.h>
#include <absl/log/log_sink.h>
#include <absl/log/log_sink_registry.h>

void cellbed::capture_grpc_logs() {
  struct Sink final : absl::LogSink {
    void Send(const absl::LogEntry& entry) override {
      spdlog::debug("gRPC: {}", std::string(entry.text_message()));
    }
  };
  absl::InitializeLog();
  absl::SetStderrThreshold(absl::LogSeverityAtLeast::kFatal);
  absl::AddLogSink(new Sink);  // gRPC's threads may log until the process ends.
}

#else

#include <grpc/support/log.h>

void cellbed::capture_grpc_logs() {
  gpr_set_log_function([](gpr_log_func_args* entry) { spdlog::debug("gRPC: {}", entry->message); });
}

#endif
