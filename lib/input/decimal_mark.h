#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace cellbed {

/// Reads one file's numbers. Whether 1,234 is about one or about a thousand follows from the
/// others.
class DecimalMark {
 public:
  /// That of the file's fields.
  explicit DecimalMark(char separator) : separator_(separator) {}

  static bool could_be_a_number(std::string_view text);

  /// Show it every number first.
  void learn(std::string_view text);

  /// Empty too for a number that the file leaves open.
  std::optional<double> parse(std::string_view text) const;

 private:
  char separator_;
  bool has_points_ = false;
  bool has_commas_ = false;
};

}  // namespace cellbed
