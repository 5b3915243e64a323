#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// Each target takes any bytes. It throws std::logic_error if they break a property, and otherwise
// must return. libFuzzer and the seeded tests drive the same ones.

namespace cellbed::test {

struct FuzzTarget {
  std::string_view name;
  void (*run)(std::string_view bytes);
  std::vector<std::string> seeds;
};

std::span<const FuzzTarget> reader_targets();

/// Sends a station messages that have passed the codec, in any order and from anyone.
void fuzz_station(std::string_view bytes);

inline void require(bool holds, const char* property) {
  if (!holds) throw std::logic_error(property);
}

}  // namespace cellbed::test
