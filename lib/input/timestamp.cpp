#include "input/timestamp.h"

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>

#include "base/text.h"

namespace cellbed {
namespace {

using namespace std::chrono_literals;

constexpr auto kMonths = names("january", "february", "march", "april", "may", "june", "july",
                               "august", "september", "october", "november", "december");
constexpr auto kWeekdays =
    names("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday");
// Only those that mean one thing. CST and IST do not.
using NamedZone = std::pair<std::string_view, int>;
constexpr std::array kZones = std::to_array<NamedZone>({{"wet", 0},
                                                        {"west", 1},
                                                        {"cet", 1},
                                                        {"cest", 2},
                                                        {"mez", 1},
                                                        {"mesz", 2},
                                                        {"eet", 2},
                                                        {"eest", 3},
                                                        {"msk", 3},
                                                        {"jst", 9},
                                                        {"aest", 10},
                                                        {"aedt", 11},
                                                        {"est", -5},
                                                        {"edt", -4},
                                                        {"mst", -7},
                                                        {"mdt", -6},
                                                        {"pst", -8},
                                                        {"pdt", -7}});
constexpr std::size_t kLongestTimestamp = 64;

/// From 1. 0 unless `word` is one of them, or three or more of its first letters.
int place_among(std::span<const std::string_view> words, std::string_view word) {
  const auto found = std::ranges::find_if(
      words, [&](std::string_view whole) { return word.size() >= 3 && whole.starts_with(word); });
  return found == words.end() ? 0 : static_cast<int>(found - words.begin()) + 1;
}

/// Takes a text apart from the front.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  bool is_at_end() const { return rest_.empty(); }

  bool take(std::string_view prefix) {
    const bool is_there = rest_.starts_with(prefix);
    if (is_there) rest_.remove_prefix(prefix.size());
    return is_there;
  }
  void skip(std::string_view letters) {
    rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(letters)));
  }
  std::string_view digits(std::size_t most = 4) { return run_of(absl::ascii_isdigit, most); }
  std::string_view word() { return run_of(absl::ascii_isalpha, rest_.size()); }

  /// -1 if there is none.
  int number(std::size_t most_digits) {
    return static_cast<int>(parse_number(digits(most_digits)).value_or(-1));
  }

 private:
  std::string_view run_of(bool (*belongs)(unsigned char), std::size_t most) {
    const auto length =
        static_cast<std::size_t>(std::ranges::find_if_not(rest_, belongs) - rest_.begin());
    const std::string_view run = rest_.substr(0, std::min(length, most));
    rest_.remove_prefix(run.size());
    return run;
  }

  std::string_view rest_;
};

std::optional<Time> scan_date(Scanner& text, DateOrder order) {
  constexpr std::string_view kBetween = " ,./-";
  if (Scanner after = text; place_among(kWeekdays, after.word()) > 0) text = after;
  std::vector<std::string_view> numbers;
  int month = 0;
  for (int part = 0; part < 3; ++part) {
    if (text.take(".") && numbers.size() == 1 && order == DateOrder::month_first)
      order = DateOrder::day_first;  // Nobody writes 01.31.2030.
    text.skip(kBetween);
    // 20300131 has no separators.
    const bool follows_a_year = !numbers.empty() && numbers[0].size() == 4;
    if (const std::string_view digits = text.digits(follows_a_year ? 2 : 4); !digits.empty()) {
      numbers.push_back(digits);
    } else if (month > 0 || (month = place_among(kMonths, text.word())) == 0) {
      return std::nullopt;
    }
  }
  if (numbers[0].size() == 4 || (order == DateOrder::year_first && numbers.back().size() <= 2)) {
    std::ranges::reverse(numbers);
  } else if (month == 0 && order == DateOrder::month_first) {
    std::swap(numbers[0], numbers[1]);
  }
  const auto value = [](std::string_view digits) {
    return static_cast<int>(parse_number(digits).value());
  };
  if (month == 0) month = value(numbers[1]);
  const int day = value(numbers[0]);
  const int year = value(numbers.back()) + (numbers.back().size() == 2 ? 2000 : 0);
  if (year < 1970 || year > 2200 || month > 12 || day > 31) return std::nullopt;
  const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
  return date.ok() ? std::optional(std::chrono::sys_days(date).time_since_epoch()) : std::nullopt;
}

/// With no date before it, a bare number is not a time of day.
std::optional<Duration> scan_time_of_day(Scanner& text, bool has_date) {
  int hour = text.number(2);
  const bool has_colon = text.take(":");
  const int minute = text.number(2);
  text.take(":");
  double seconds = std::max(0, text.number(2));
  if (text.take(".") || text.take(","))
    seconds += parse_number("0." + std::string(text.digits(9))).value_or(0);
  text.skip(" ");
  const bool is_pm = text.take("pm");
  const bool has_half = is_pm || text.take("am");
  if (hour < 0 || hour > (has_half ? 12 : 24) || minute > 59 || seconds >= 61 ||
      (has_colon ? minute < 0 : !has_half && !has_date))
    return std::nullopt;
  if (has_half) hour = hour % 12 + (is_pm ? 12 : 0);
  return hour * 1h + std::max(0, minute) * 1min + scaled(1s, seconds);
}

std::optional<Duration> scan_offset(Scanner& text) {
  text.skip(" ");
  Scanner after = text;
  if (const auto* zone = std::ranges::find(kZones, after.word(), &NamedZone::first);
      zone != kZones.end()) {
    text = after;
    return zone->second * 1h;
  }
  const bool is_utc = text.take("z") || text.take("utc") || text.take("gmt");
  const int sign = text.take("+") ? 1 : text.take("-") ? -1 : 0;
  if (sign == 0) return is_utc ? std::optional(Duration{}) : std::nullopt;
  const int hours = std::max(0, text.number(2));
  text.take(":");
  return sign * (hours * 1h + std::max(0, text.number(2)) * 1min);
}

/// From 2001 to 2033 in seconds. A date with its hour, such as 2030013123, has as many digits.
std::optional<Timestamp> unix_time(std::string_view text) {
  const double value = parse_number(text).value_or(0);
  for (const double per_second : {1.0, 1e3}) {
    if (value >= 1e9 * per_second && value < 2e9 * per_second)
      return Timestamp{scaled(1s, value / per_second), Duration{}, true};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Timestamp> parse_timestamp(std::string_view written, DateOrder order) {
  if (written.size() > kLongestTimestamp) return std::nullopt;
  if (const auto stamp = unix_time(written)) return stamp;
  const std::string lower =
      absl::StrReplaceAll(absl::AsciiStrToLower(std::string(written)), {{"\u202f", " "}});
  Scanner text(lower);
  // A number with a fraction, or 123456, is no date.
  const bool is_a_plain_number =
      parse_number(lower) &&
      (lower.size() < 8 || lower.find_first_not_of("0123456789") != std::string::npos);
  const std::optional<Time> date = is_a_plain_number ? std::nullopt : scan_date(text, order);
  if (!date) text = Scanner(lower);
  Timestamp stamp{date.value_or(Time{}), std::nullopt, date.has_value()};
  if (date) text.skip(" ,t_");
  if (date && text.is_at_end()) return stamp;

  const std::optional<Duration> time = scan_time_of_day(text, stamp.has_date);
  stamp.offset = scan_offset(text);
  if (!time || !text.is_at_end()) return std::nullopt;
  stamp.local += *time;
  return stamp;
}

}  // namespace cellbed
