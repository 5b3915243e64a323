#include "input/angle_column.h"

#include <array>

#include <absl/strings/ascii.h>

#include "base/names.h"

namespace cellbed {
namespace {

constexpr auto kArcMinuteWords = names("min", "mins", "minute", "minutes");
constexpr auto kArcSecondWords = names("sec", "secs", "second", "seconds");
constexpr auto kHemisphereWords = names("dir", "direction", "hem", "hemisphere");

bool has_hemispheres(const CsvTable& table, std::size_t column, std::string_view letters) {
  const auto is_one = [&](const CsvTable& row) {
    return row.field(column).size() == 1 &&
           letters.find(row.field(column)) != std::string_view::npos;
  };
  return table.has_row_soon(is_one) && !table.has_row_soon([&](const CsvTable& row) {
    return !is_one(row) && !is_missing_value(row.field(column));
  });
}

}  // namespace

AngleColumn::AngleColumn(const CsvTable& table, std::size_t degrees, Axis axis) : first_(degrees) {
  const std::vector<std::string>& header = table.header();
  const auto next_has = [&](std::span<const std::string_view> words) {
    return first_ + width_ < header.size() && has_word(header[first_ + width_], words);
  };
  if (next_has(kArcMinuteWords)) ++width_;
  if (width_ == 2 && next_has(kArcSecondWords)) ++width_;
  const bool is_latitude = axis == Axis::latitude;
  if (has_hemispheres(table, first_ + width_, is_latitude ? "NSns" : "EWew")) ++width_;

  const std::string heading = absl::AsciiStrToLower(header[first_]);
  for (const char* ending : is_latitude ? std::array{"(s)", "[s]", "°s", "°s)", " south", "(south)"}
                                        : std::array{"(w)", "[w]", "°w", "°w)", " west", "(west)"})
    is_negative_ = is_negative_ || heading.ends_with(ending);
}

bool AngleColumn::is_a_part(const std::string& heading) {
  return has_word(heading, kArcMinuteWords) || has_word(heading, kArcSecondWords) ||
         has_word(heading, kHemisphereWords);
}

std::string AngleColumn::text_in(const CsvTable& row) const {
  std::string text = row.field(first_);
  for (std::size_t i = 1; i < width_; ++i) text.append(" ").append(row.field(first_ + i));
  absl::StripAsciiWhitespace(&text);
  const bool is_bare =
      !text.empty() && absl::ascii_isdigit(text.front()) && !absl::ascii_isalpha(text.back());
  return is_negative_ && is_bare ? "-" + text : text;
}

}  // namespace cellbed
