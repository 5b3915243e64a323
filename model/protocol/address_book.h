#pragma once

#include <vector>

#include "model/protocol/node.h"

namespace cellbed {

/// The stations' addresses that a node has been told so far. A restarted controller knows only the
/// stations that have registered again, so a Directory adds to the book and never replaces it.
class AddressBook {
 public:
  /// Returns the entries that were news, and stores the book if there were any.
  std::vector<Directory::Entry> learn(const Directory& directory, Context& context);

 private:
  Directory book_;  ///< In cell order.
};

}  // namespace cellbed
