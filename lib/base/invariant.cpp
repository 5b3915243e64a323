#include "base/invariant.h"

#include <string>

namespace cellbed {

void break_invariant(const char* claim) {
  throw BrokenInvariant(std::string("broken invariant: ") + claim);
}

}  // namespace cellbed
