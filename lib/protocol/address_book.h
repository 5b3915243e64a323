#pragma once

#include <span>
#include <vector>

#include "protocol/context.h"

namespace cellbed {

/// The stations' addresses that a node has been told so far. A restarted controller knows only the
/// stations that have registered again, so a Directory adds to the book and never replaces it.
class AddressBook {
 public:
  /// Returns the entries that were news, and stores the book if there were any.
  std::vector<Directory::Entry> learn(std::span<const Directory::Entry> stations, Context& context);

 private:
  StoredAddresses book_;
};

}  // namespace cellbed
