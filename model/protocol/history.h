#pragma once

// A node's history is a file of JSON objects, one to a line. docs/history.md has the format.

#include <cstdint>
#include <string>
#include <string_view>

#include "model/protocol/event.h"

namespace cellbed {

inline constexpr int kHistoryVersion = 1;

struct HistoryLine {
  std::uint64_t seq = 0;  ///< Its number in the file, from 1. A gap betrays a lost line.
  Event event;
};

/// Appends the line and its "\n". The event's node is left out, since the file's name has it.
void append_history_line(const HistoryLine& line, std::string& out);

/// Throws std::invalid_argument, with the reason.
HistoryLine parse_history_line(std::string_view text);

}  // namespace cellbed
