#pragma once

#include <cstddef>
#include <functional>

namespace cellbed {

std::size_t core_count();

/// Calls `job(0)` to `job(count - 1)`, in order of starting, on up to `threads` threads, of which
/// the caller's is one. Starts no more once a job returns false or throws, and then rethrows.
void run_in_parallel(std::size_t count, std::size_t threads,
                     const std::function<bool(std::size_t)>& job);

}  // namespace cellbed
