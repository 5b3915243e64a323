#include "basestation/station.h"
#include "runtime/live/daemon.h"

int main(int argc, char** argv) {
  using namespace cellbed;
  return run_daemon(Role::station, argc, argv, [](const DaemonOptions& options) {
    host_node(options.host, [&](const Birth& birth) {
      return std::make_unique<Station>(cell_of(options.host.self), birth.address);
    });
  });
}
