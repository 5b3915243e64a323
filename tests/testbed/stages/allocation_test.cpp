// A program of its own, since it replaces the global allocator.

#include <cstdlib>
#include <new>

#include <gtest/gtest.h>

#include "tests/support/support.h"

namespace {

std::size_t allocations = 0;

}  // namespace

void* operator new(std::size_t size) {
  ++allocations;
  if (void* memory = std::malloc(size)) return memory;
  throw std::bad_alloc();
}

// Out of line, or the compiler pairs each new with a bare free, and warns.
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { operator delete(memory); }

namespace cellbed::test {
namespace {

std::size_t allocations_for(const std::string& calls) {
  const std::size_t before = allocations;
  simulate(kSmallGrid, {"run.duration=null", "run.calls=" + calls});
  return allocations - before;
}

TEST(Simulation, DoesNotAllocateForEachCall) {
  const std::size_t short_run = allocations_for("10000");
  EXPECT_GT(short_run, 0);
  EXPECT_LT(allocations_for("110000"), short_run + 100);
}

}  // namespace
}  // namespace cellbed::test
