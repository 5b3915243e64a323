#include "input/decimal_mark.h"

#include <algorithm>

#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

#include "base/text.h"

namespace cellbed {
namespace {

/// With `mark` for the decimal one, and the other, a space or an apostrophe between thousands.
std::optional<double> read_with(char mark, std::string_view written) {
  if (const auto plain = mark == '.' ? parse_number(written) : std::nullopt) return plain;
  std::string text = absl::StrReplaceAll(
      std::string(written),
      {{"\u202f", " "}, {"\u2019", " "}, {"'", " "}, {mark == '.' ? "," : ".", " "}});
  std::ranges::replace(text, mark, '.');
  const std::size_t point = std::min(text.find('.'), text.size());
  const std::vector<std::string> groups = absl::StrSplit(text.substr(0, point), ' ');
  const bool are_thousands =
      !groups[0].empty() && groups[0].size() <= 3 && groups[0][0] != '0' &&
      std::all_of(groups.begin() + 1, groups.end(),
                  [](const std::string& group) { return group.size() == 3; });
  if ((groups.size() > 1 && !are_thousands) || text.find(' ', point) != std::string::npos)
    return std::nullopt;
  std::erase(text, ' ');
  return parse_number(text);
}

}  // namespace

bool DecimalMark::could_be_a_number(std::string_view text) {
  return read_with('.', text) || read_with(',', text);
}

void DecimalMark::learn(std::string_view text) {
  if (text.find_first_of(".,") == std::string_view::npos) return;
  const bool suits_points = read_with('.', text).has_value();
  if (suits_points != read_with(',', text).has_value())
    (suits_points ? has_points_ : has_commas_) = true;
}

std::optional<double> DecimalMark::parse(std::string_view text) const {
  const auto by_point = read_with('.', text);
  const auto by_comma = read_with(',', text);
  if (!by_point || !by_comma || by_point == by_comma) return by_point ? by_point : by_comma;
  if (has_points_ != has_commas_) return has_points_ ? by_point : by_comma;
  // With nothing to go by: semicolons separate fields where commas are decimal.
  const bool has_a_comma = text.find(',') != std::string_view::npos;
  if (has_points_ || has_a_comma != (separator_ == ';')) return std::nullopt;
  return has_a_comma ? by_comma : by_point;
}

}  // namespace cellbed
