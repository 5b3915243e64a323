#pragma once

#include <span>
#include <string>
#include <string_view>

#include "model/geometry/network.h"

namespace cellbed {

/// A drawing on a white page, with y pointing down.
class Svg {
 public:
  static constexpr const char* kInk = "#222";
  static constexpr const char* kFaintInk = "#666";
  static constexpr const char* kGridLine = "#ddd";

  struct TextStyle {
    const char* anchor = "start";  ///< Or "middle" or "end".
    const char* colour = kInk;
    bool is_bold = false;
    bool is_upright = true;  ///< Otherwise it reads upwards.
  };

  /// For laying text out, since only the viewer knows its font.
  static double width_of(std::string_view text) { return 7.2 * static_cast<double>(text.size()); }

  void path(std::span<const Point> points, const char* colour, double width = 1,
            const char* dashes = "none");
  void line(Point from, Point to, const char* colour, double width = 1);
  void dot(Point centre, const char* colour);
  void area(std::span<const Point> corners, const char* colour, double opacity);

  /// A dashed line, with a `hint` as below.
  void mark(Point from, Point to, std::string_view hint);

  /// A viewer shows the `hint` when the pointer rests on it.
  void shape(std::span<const Point> corners, std::string_view fill, std::string_view hint);

  /// `at` is level with the middle of the letters.
  void text(Point at, std::string_view text, const TextStyle& style);

  std::string page(Point size) const;

 private:
  std::string elements_;
};

}  // namespace cellbed
