#include "protocol/address_book.h"

#include <algorithm>

namespace cellbed {

std::vector<Directory::Entry> AddressBook::learn(std::span<const Directory::Entry> stations,
                                                 Context& context) {
  std::vector<Directory::Entry> news;
  for (const Directory::Entry& entry : stations) {
    auto place = std::ranges::lower_bound(book_.stations, entry.cell, {}, &Directory::Entry::cell);
    if (place == book_.stations.end() || place->cell != entry.cell) {
      place = book_.stations.insert(place, {entry.cell, ""});
    }
    if (*place == entry) continue;
    *place = entry;
    news.push_back(entry);
  }
  if (!news.empty()) context.store(book_);
  return news;
}

}  // namespace cellbed
