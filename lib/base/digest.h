#pragma once

#include <cstdint>

namespace cellbed {

/// A 64-bit fingerprint of a sequence of numbers, the same on every machine. Not cryptographic.
class Digest {
 public:
  Digest& add(std::uint64_t word) {
    value_ = (value_ ^ word) * 0x9e3779b97f4a7c15U;
    value_ ^= value_ >> 29;
    return *this;
  }

  std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 1;
};

}  // namespace cellbed
