#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace cellbed {

inline constexpr std::size_t kCacheLine = 64;

/// Up to here, prefetching costs more than it saves.
inline constexpr std::size_t kCellsThatFitInCache = 256;

/// Has the processor fetch the memory up to `end`, and does not wait. With thousands of cells a
/// simulation mostly waits for memory, and fetches that are asked for together overlap.
inline void prefetch_between(const void* first, const void* end) {
  constexpr std::uintptr_t kMost = 16 * kCacheLine;
  const auto* bytes = static_cast<const char*>(first);
  const auto start = reinterpret_cast<std::uintptr_t>(first);
  const std::uintptr_t size = std::min(reinterpret_cast<std::uintptr_t>(end) - start, kMost);
  __builtin_prefetch(bytes);
  for (std::size_t at = kCacheLine - start % kCacheLine; at < size; at += kCacheLine)
    __builtin_prefetch(bytes + at);
  asm volatile("");  // Or GCC drops a call that does nothing else, as having no effect.
}

template <class T>
void prefetch(const T* items, std::size_t count = 1) {
  prefetch_between(items, items + count);
}

}  // namespace cellbed
