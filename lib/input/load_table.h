#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "input/problems.h"
#include "input/timestamp.h"

namespace cellbed {

/// `traffic.columns`, `traffic.dates`, and whether there is a `traffic.cells`. What is empty is
/// looked for.
struct LoadColumns {
  std::string time;
  std::string cell;
  std::string load;
  std::optional<DateOrder> dates;
  bool lists_cells = false;
};

/// Loads over time, as a file has them.
struct LoadTable {
  struct Reading {
    std::size_t time = 0;    ///< In `times`,
    std::size_t series = 0;  ///< and in `names`.
    double load = 0;
    int line = 0;
  };

  std::vector<Timestamp> times;
  std::vector<std::string> names;  ///< Of the cells, as they first appear.
  std::vector<Reading> readings;
  DateOrder dates{};
  std::string columns;  ///< What was read, in words.
};

/// Reads a table with a row for each cell at each time, a column for each cell, or a column for
/// each time. `needs_true_dates` if more than the gaps between the times matters. Throws
/// InputError.
LoadTable read_load_table(std::string_view text, const LoadColumns& columns, bool needs_true_dates,
                          const std::string& source);

}  // namespace cellbed
