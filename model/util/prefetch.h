#pragma once

#include <cstddef>

namespace cellbed {

/// Up to here, prefetching costs more than it saves.
inline constexpr std::size_t kCellsThatFitInCache = 256;

/// Has the processor fetch the items, and does not wait. With thousands of cells a simulation
/// mostly waits for memory, and fetches that are asked for together take the time of one.
template <class T>
void prefetch(const T* items, std::size_t count = 1) {
  constexpr std::size_t kLine = 64;
  constexpr std::size_t kMost = 16 * kLine;
  const auto* bytes = reinterpret_cast<const char*>(items);
  for (std::size_t at = 0; at < count * sizeof(T) && at < kMost; at += kLine)
    __builtin_prefetch(bytes + at);
  asm volatile("");  // Or GCC drops a call that does nothing else, as having no effect.
}

}  // namespace cellbed
