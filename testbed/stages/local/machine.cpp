#include "testbed/stages/local/machine.h"

#include <fstream>
#include <thread>

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/text.h"

namespace cellbed {
namespace {

// For each node. gRPC also starts a thread for each core, up to 32.
constexpr std::size_t kLauncherFiles = 6;
constexpr std::size_t kOwnThreads = 6;
constexpr std::size_t kMebibytes = 5;

std::size_t limit_of(int resource) {
  rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(resource, &limit);
  return limit.rlim_cur;
}

/// The first number in the file that follows `label`. No limit if there is none.
std::size_t number_in(const char* path, const std::string& label = "") {
  std::ifstream file(path);
  for (std::string word; !label.empty() && file >> word && word != label;) {
  }
  std::size_t value = 0;
  return file >> value ? value : RLIM_INFINITY;
}

}  // namespace

std::optional<std::string> shortage_for(std::size_t nodes) {
  const std::size_t threads =
      nodes * (kOwnThreads + std::min(32U, std::thread::hardware_concurrency()));
  struct Need {
    const char* what;
    std::size_t amount;
    const char* holder;
    std::size_t allowed;
  };
  for (const auto& [what, amount, holder, allowed] :
       {Need{"open files", nodes * kLauncherFiles, "ulimit -n allows", limit_of(RLIMIT_NOFILE)},
        Need{"threads", threads, "ulimit -u allows",
             geteuid() == 0 ? RLIM_INFINITY : limit_of(RLIMIT_NPROC)},
        Need{"threads", threads, "this container allows", number_in("/sys/fs/cgroup/pids.max")},
        Need{"MiB of memory", nodes * kMebibytes, "are available",
             number_in("/proc/meminfo", "MemAvailable:") >> 10},
        Need{"MiB of memory", nodes * kMebibytes, "this container allows",
             number_in("/sys/fs/cgroup/memory.max") >> 20}}) {
    if (amount > allowed)
      return fmt::format("{} ({}) than {} ({})", what, with_commas(amount), holder,
                         with_commas(allowed));
  }
  return std::nullopt;
}

}  // namespace cellbed
