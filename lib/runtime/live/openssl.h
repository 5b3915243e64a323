#pragma once

#include <memory>

// For the two sources that use OpenSSL.

namespace cellbed {

template <auto kFree>
struct FreeWith {
  void operator()(auto* object) const { kFree(object); }
};

/// Owns one of OpenSSL's objects.
template <class Object, auto kFree>
using Owned = std::unique_ptr<Object, FreeWith<kFree>>;

}  // namespace cellbed
