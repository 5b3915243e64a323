#pragma once

#include <bit>
#include <compare>
#include <cstddef>
#include <cstdint>

namespace cellbed {

/// A set of numbers below 128. Unlike std::bitset, it can be walked and sorted.
class SmallSet {
 public:
  static constexpr std::size_t kCapacity = 128;

  struct Iterator;

  SmallSet() = default;

  static SmallSet of(std::size_t member) {
    const std::uint64_t bit = std::uint64_t{1} << (member % 64);
    return member < 64 ? SmallSet{bit, 0} : SmallSet{0, bit};
  }

  static SmallSet below(std::size_t bound) {
    SmallSet all;
    for (std::size_t member = 0; member < bound; ++member) all |= of(member);
    return all;
  }

  bool empty() const { return (low_ | high_) == 0; }
  std::size_t size() const { return std::popcount(low_) + std::popcount(high_); }
  bool contains(std::size_t member) const { return !(*this & of(member)).empty(); }
  bool covers(SmallSet other) const { return (other - *this).empty(); }

  /// The set must not be empty.
  std::size_t first() const {
    return low_ != 0 ? std::countr_zero(low_) : 64 + std::countr_zero(high_);
  }

  SmallSet without_first() const {
    return low_ != 0 ? SmallSet{low_ & (low_ - 1), high_} : SmallSet{0, high_ & (high_ - 1)};
  }

  Iterator begin() const;
  Iterator end() const;

  SmallSet& operator|=(SmallSet other) { return *this = *this | other; }
  SmallSet& operator-=(SmallSet other) { return *this = *this - other; }
  friend SmallSet operator|(SmallSet a, SmallSet b) { return {a.low_ | b.low_, a.high_ | b.high_}; }
  friend SmallSet operator&(SmallSet a, SmallSet b) { return {a.low_ & b.low_, a.high_ & b.high_}; }
  friend SmallSet operator-(SmallSet a, SmallSet b) { return a & SmallSet{~b.low_, ~b.high_}; }
  friend auto operator<=>(SmallSet, SmallSet) = default;

 private:
  SmallSet(std::uint64_t low, std::uint64_t high) : low_(low), high_(high) {}

  std::uint64_t low_ = 0;
  std::uint64_t high_ = 0;
};

struct SmallSet::Iterator {
  SmallSet rest;

  std::size_t operator*() const { return rest.first(); }
  void operator++() { rest = rest.without_first(); }
  bool operator==(const Iterator&) const = default;
};

inline SmallSet::Iterator SmallSet::begin() const { return {*this}; }
inline SmallSet::Iterator SmallSet::end() const { return {}; }

}  // namespace cellbed
