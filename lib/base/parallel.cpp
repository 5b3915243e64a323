#include "base/parallel.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
#include <vector>

namespace cellbed {

std::size_t core_count() { return std::max(1U, std::thread::hardware_concurrency()); }

void run_in_parallel(std::size_t count, std::size_t threads,
                     const std::function<bool(std::size_t)>& job) {
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    try {
      for (std::size_t index = next++; index < count && job(index);) index = next++;
    } catch (...) {
      next = count;
      throw;
    }
    next = count;
  };
  std::vector<std::future<void>> helpers;
  while (helpers.size() + 1 < std::min(threads, count))
    helpers.push_back(std::async(std::launch::async, work));
  work();
  for (std::future<void>& helper : helpers) helper.get();
}

}  // namespace cellbed
