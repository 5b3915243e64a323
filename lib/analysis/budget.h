#pragma once

#include <algorithm>
#include <cstdint>

namespace cellbed {

/// What a search may still spend. It counts steps, not seconds, so every machine decides alike.
class Budget {
 public:
  explicit Budget(std::uint64_t steps) : left_(steps) {}

  /// Returns false once the steps have run out.
  bool spend(std::uint64_t steps = 1) {
    left_ -= std::min(left_, steps);
    return left_ > 0;
  }

  std::uint64_t left() const { return left_; }
  bool is_spent() const { return left_ == 0; }

 private:
  std::uint64_t left_;
};

}  // namespace cellbed
