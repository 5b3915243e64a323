#include "protocol/records.h"

namespace cellbed {

RecordKey key_of(const Record& record) {
  RecordKey key{record.index()};
  if (const auto* entry = std::get_if<LedgerEntry>(&record)) {
    key.number = number(entry->cell);
  } else if (const auto* plan = std::get_if<StoredPlan>(&record)) {
    key.number = (plan->number - 1) % StoredPlan::kMostKept + 1;
  } else if (const auto* own = std::get_if<SchemeRecord>(&record)) {
    key.scheme_type = own->type;
    key.number = own->number;
  }
  return key;
}

}  // namespace cellbed
