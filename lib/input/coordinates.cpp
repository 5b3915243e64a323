#include "input/coordinates.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

#include "base/text.h"

namespace cellbed {
namespace {

constexpr const char* kHemispheres = "NSEW";

/// In upper case, with a space for each mark of a unit. Code pages disagree on the degree sign, so
/// any letter beyond ASCII counts as one.
std::string simplified(std::string_view written) {
  std::string text =
      absl::StrReplaceAll(std::string(written), {{"\u2212", "-"}, {"\u2013", "-"}, {"deg", " "}});
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool follows_a_digit = i > 0 && absl::ascii_isdigit(text[i - 1]);
    const bool is_seconds =
        text[i] == 's' && follows_a_digit && written.find('m') != std::string::npos;
    const bool is_unit = (follows_a_digit && (text[i] == 'd' || text[i] == 'm')) || is_seconds;
    // As in 48-12-00N.
    const bool is_a_joint = text[i] == '-' && follows_a_digit && absl::ascii_isalpha(text.back());
    if (is_unit || is_a_joint || !absl::ascii_isascii(text[i]) ||
        std::string_view("'\":").find(text[i]) != std::string::npos)
      text[i] = ' ';
  }
  return absl::AsciiStrToUpper(absl::StripAsciiWhitespace(text));
}

/// Degrees, and perhaps minutes and seconds. Only the last may have a fraction.
std::optional<double> sum_of_parts(const std::string& text) {
  const std::vector<std::string> parts = absl::StrSplit(text, ' ', absl::SkipEmpty());
  if (parts.empty() || parts.size() > 3) return std::nullopt;
  double degrees = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const auto value = absl::ascii_ispunct(parts[i][0]) && parts[i][0] != '.'
                           ? std::nullopt
                           : parse_number(parts[i]);
    if (!value || (i > 0 && *value > 60) || (i + 1 < parts.size() && *value != std::floor(*value)))
      return std::nullopt;
    degrees += *value / std::pow(60, i);
  }
  return degrees;
}

std::optional<double> parse_simplified(std::string text, Axis axis) {
  // Degrees stay below 1,000, so a comma can only be a decimal one.
  std::ranges::replace(text, ',', '.');
  absl::StripAsciiWhitespace(&text);
  if (text.empty()) return std::nullopt;
  const bool ends_in_a_letter = absl::ascii_isalpha(text.back());
  const char mark = ends_in_a_letter ? text.back() : text.front();
  if (!absl::ascii_isdigit(mark) && mark != '.') {
    if (std::string_view(axis == Axis::latitude ? "NS+-" : "EW+-").find(mark) == std::string::npos)
      return std::nullopt;
    text.erase(ends_in_a_letter ? text.size() - 1 : 0, 1);
  }
  const auto degrees = sum_of_parts(text);
  if (!degrees || *degrees > (axis == Axis::latitude ? 90 : 180)) return std::nullopt;
  return mark == '-' || mark == 'S' || mark == 'W' ? -*degrees : *degrees;
}

/// The first letter of the second half, or of what stands between them.
std::size_t middle_of(const std::string& text) {
  const std::size_t letter = text.find_first_of(kHemispheres);
  if (letter != std::string::npos)
    return letter == 0 ? text.find_first_of(kHemispheres, 1) : letter + 1;
  for (const char* between : {";", "/", "|", ", ", " ,"}) {
    if (const std::size_t place = text.find(between); place != std::string::npos) return place;
  }
  // With more than two numbers, spaces alone do not say where the first angle ends.
  const std::size_t space = text.find(' ');
  if (space != std::string::npos &&
      text.find(' ', text.find_first_not_of(' ', space)) == std::string::npos)
    return space;
  const auto commas = std::ranges::count(text, ',');
  if (commas != 1 && commas != 3) return std::string::npos;
  return text.find(',', commas == 1 ? 0 : text.find(',') + 1);
}

std::string without_separators(const std::string& half) {
  constexpr const char* kBetween = " ,;/|";
  const std::size_t start = half.find_first_not_of(kBetween);
  return start == std::string::npos
             ? ""
             : half.substr(start, half.find_last_not_of(kBetween) + 1 - start);
}

}  // namespace

std::optional<double> parse_degrees(std::string_view text, Axis axis) {
  return parse_simplified(simplified(text), axis);
}

std::optional<Site> parse_position(std::string_view written, Axis first) {
  std::string text = simplified(
      absl::StrReplaceAll(std::string(written), {{"(", " "}, {")", " "}, {"[", " "}, {"]", " "}}));
  if (text.starts_with("POINT") || text.starts_with("SRID=4326;POINT")) {
    std::vector<std::string> numbers = absl::StrSplit(
        text.substr(std::min(text.size(), text.find_first_not_of(" ZM", text.find("POINT") + 5))),
        ' ', absl::SkipEmpty());
    if (numbers.size() < 2) return std::nullopt;
    text = numbers[0] + " " + numbers[1];  // A height may follow.
    first = Axis::longitude;
  }
  const std::size_t middle = middle_of(text);
  if (middle == std::string::npos) return std::nullopt;
  std::string north = without_separators(text.substr(0, middle));
  std::string east = without_separators(text.substr(middle));
  if (north.find_first_of(kHemispheres) == std::string::npos
          ? first == Axis::longitude
          : north.find_first_of("EW") != std::string::npos)
    std::swap(north, east);
  const auto latitude = parse_simplified(north, Axis::latitude);
  const auto longitude = parse_simplified(east, Axis::longitude);
  return latitude && longitude ? std::optional(Site{*latitude, *longitude}) : std::nullopt;
}

}  // namespace cellbed
