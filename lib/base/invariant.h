#pragma once

#include <stdexcept>

namespace cellbed {

/// A bug of ours. Nothing that a peer sends or a user writes may lead to one.
class BrokenInvariant : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

[[noreturn]] void break_invariant(const char* claim);

/// Asserts in every build. `claim` says what must be true.
inline void invariant(bool holds, const char* claim) {
  if (!holds) break_invariant(claim);
}

}  // namespace cellbed
