#pragma once

// Version 1 of the store keeps each record as a cellbed.v1.Message, under a type and a number.

#include <cstdint>
#include <optional>
#include <string>

#include "protocol/records.h"

namespace cellbed {

struct StoreRow {
  std::string type;
  std::uint32_t number = 0;
  std::string bytes;
};

StoreRow encode_record(const Record& record);

/// Empty if the bytes are no record.
std::optional<Record> decode_record(const std::string& bytes, std::uint32_t number);

}  // namespace cellbed
