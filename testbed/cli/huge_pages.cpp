#include "testbed/cli/huge_pages.h"

#include <cstdlib>

#include <malloc.h>
#include <sys/mman.h>

namespace cellbed {

void prefer_huge_pages(std::size_t bytes) {
  constexpr std::size_t kHugePage = 2 << 20;
  bytes -= bytes % kHugePage;
  // So that the block comes from the heap, and stays in it once it is freed.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
  if (void* block = std::aligned_alloc(kHugePage, bytes)) {
    madvise(block, bytes, MADV_HUGEPAGE);
    std::free(block);
  }
}

}  // namespace cellbed
