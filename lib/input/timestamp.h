#pragma once

#include <optional>
#include <string_view>

#include "base/names.h"
#include "base/time.h"

namespace cellbed {

/// How to read 03/04/2030, or 03/04/05.
enum class DateOrder { day_first, month_first, year_first };
template <>
inline constexpr auto kNames<DateOrder> = names("day-first", "month-first", "year-first");

struct Timestamp {
  Time local{};                    ///< Since 1970 on its own clock, or since midnight.
  std::optional<Duration> offset;  ///< Of that clock from UTC.
  bool has_date = false;

  Time utc() const { return local - offset.value_or(Duration{}); }
};

/// A date, a time of day, or both: "2030-01-31T23:59:59+08:00", "31.01.2030 23:59", "Jan 31, 2030
/// 11 PM", "203001312359", "23:59". Also a Unix time in seconds or milliseconds.
std::optional<Timestamp> parse_timestamp(std::string_view text, DateOrder order);

}  // namespace cellbed
