#include "testbed/render/svg.h"

#include <array>

#include <fmt/core.h>

#include "testbed/render/format.h"

namespace cellbed {
namespace {

std::string coordinates_of(std::span<const Point> points) {
  std::string text;
  for (const Point point : points) text += fmt::format("{:.1f},{:.1f} ", point.x, point.y);
  return text;
}

}  // namespace

void Svg::path(std::span<const Point> points, const char* colour, double width,
               const char* dashes) {
  elements_ += fmt::format(
      R"(<polyline points="{}" fill="none" stroke="{}" stroke-width="{}" stroke-dasharray="{}"/>)"
      "\n",
      coordinates_of(points), colour, width, dashes);
}

void Svg::line(Point from, Point to, const char* colour, double width) {
  path(std::array{from, to}, colour, width);
}

void Svg::dot(Point centre, const char* colour) {
  elements_ += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="3.5" fill="{}"/>)"
                           "\n",
                           centre.x, centre.y, colour);
}

void Svg::area(std::span<const Point> corners, const char* colour, double opacity) {
  elements_ += fmt::format(R"(<polygon points="{}" fill="{}" opacity="{}"/>)"
                           "\n",
                           coordinates_of(corners), colour, opacity);
}

void Svg::mark(Point from, Point to, std::string_view hint) {
  elements_ += fmt::format("<g><title>{}</title>\n", xml_escaped(hint));
  path(std::array{from, to}, "transparent", 8);  // Something wide enough to point at.
  path(std::array{from, to}, kFaintInk, 1, "3 3");
  elements_ += "</g>\n";
}

void Svg::shape(std::span<const Point> corners, std::string_view fill, std::string_view hint) {
  elements_ += fmt::format(
      R"(<polygon points="{}" fill="{}" stroke="{}" stroke-width="0.6"><title>{}</title></polygon>)"
      "\n",
      coordinates_of(corners), fill, kFaintInk, xml_escaped(hint));
}

void Svg::text(Point at, std::string_view text, const TextStyle& style) {
  elements_ += fmt::format(
      R"svg(<text transform="translate({:.1f} {:.1f}){}" y="4.5" text-anchor="{}" fill="{}"{}>{}</text>)svg"
      "\n",
      at.x, at.y, style.is_upright ? "" : " rotate(-90)", style.anchor, style.colour,
      style.is_bold ? R"( font-weight="bold")" : "", xml_escaped(text));
}

std::string Svg::page(Point size) const {
  return fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" )"
                     R"(viewBox="0 0 {0:.0f} {1:.0f}" font-family="sans-serif" font-size="13">)"
                     "\n"
                     R"(<rect width="100%" height="100%" fill="white"/>)"
                     "\n{2}</svg>\n",
                     size.x, size.y, elements_);
}

}  // namespace cellbed
