#pragma once

#include <cstddef>

namespace cellbed {

/// Asks that the next so many bytes of this thread's heap lie in huge pages, where the kernel gives
/// those only on request. Bytes that are never used cost nothing, and a refusal does no harm.
void prefer_huge_pages(std::size_t bytes);

}  // namespace cellbed
