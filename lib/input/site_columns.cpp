#include "input/site_columns.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/text.h"

namespace cellbed {
namespace {

constexpr auto kLatitudeWords =
    names("latitude", "lat", "latitud", "latitudine", "breite", "breitengrad");
constexpr auto kLongitudeWords =
    names("longitude", "lon", "lng", "long", "longitud", "longitudine", "länge", "längengrad");
constexpr auto kPositionWords =
    names("gps", "position", "coordinates", "coordinate", "coords", "location", "geometry", "geom",
          "wkt", "point", "latlon", "latlng", "latlong", "lonlat", "lnglat", "longlat");
constexpr auto kLongitudeFirstWords = names("lonlat", "lnglat", "longlat", "longitudelatitude");

}  // namespace

SiteColumns::SiteColumns(const CsvTable& table, const SiteSelection& selection) {
  const auto given = [&](const std::string& name) {
    const double place = parse_number(name).value_or(0);
    const bool is_a_place =
        place >= 1 && place <= static_cast<double>(table.header().size()) && !table.has(name);
    return is_a_place ? Columns{static_cast<std::size_t>(place) - 1} : table.columns_named(name);
  };
  if (!selection.position.empty()) {
    both_ = given(selection.position);
  } else {
    north_ =
        selection.latitude.empty() ? table.columns_like(kLatitudeWords) : given(selection.latitude);
    east_ = selection.longitude.empty() ? table.columns_like(kLongitudeWords)
                                        : given(selection.longitude);
    if (!north_.empty() && north_ == east_) {
      both_ = north_;
    } else if ((north_.empty() || east_.empty()) && selection.latitude.empty() &&
               selection.longitude.empty()) {
      both_ = table.columns_like(kPositionWords);
    }
  }
  const bool says_longitude_first =
      !both_.empty() && table.columns_like(kLongitudeFirstWords) == both_;
  first_ = selection.first.value_or(says_longitude_first ? Axis::longitude : Axis::latitude);
  find_parts(table);
}

void SiteColumns::keep_those_with_positions(const CsvTable& table) {
  const auto keep = [&](Columns& columns, auto parse) {
    if (columns.size() < 2) return;
    std::erase_if(columns, [&](std::size_t column) {
      return !table.has_row_soon(
          [&](const CsvTable& row) { return parse(row.field(column)).has_value(); });
    });
  };
  for (Columns* columns : {&north_, &east_}) {
    const auto is_a_part = [&](std::size_t column) {
      return AngleColumn::is_a_part(table.header()[column]);
    };
    if (!std::ranges::all_of(*columns, is_a_part)) std::erase_if(*columns, is_a_part);
  }
  keep(both_, [&](const std::string& text) { return parse_position(text, first_); });
  keep(north_, [](const std::string& text) { return parse_degrees(text, Axis::latitude); });
  keep(east_, [](const std::string& text) { return parse_degrees(text, Axis::longitude); });
  find_parts(table);
}

std::optional<Site> SiteColumns::site_in(const CsvTable& row) const {
  if (!both_.empty()) return parse_position(row.field(both_[0]), first_);
  const auto north = parse_degrees(latitude_.text_in(row), Axis::latitude);
  const auto east = parse_degrees(longitude_.text_in(row), Axis::longitude);
  return north && east ? std::optional(Site{*north, *east}) : std::nullopt;
}

bool SiteColumns::looks_like_a_site(const CsvTable& row) const {
  const auto is_numeric = [&](const Columns& columns) {
    return !columns.empty() && row.field(columns[0]).find_first_of("+-0123456789") == 0;
  };
  return site_in(row) || is_numeric(north_) || is_numeric(east_) || is_numeric(both_);
}

bool SiteColumns::are_empty_in(const CsvTable& row) const {
  return both_.empty()
             ? is_missing_value(row.field(north_[0])) && is_missing_value(row.field(east_[0]))
             : is_missing_value(row.field(both_[0]));
}

std::string SiteColumns::mistake_in(const CsvTable& row) const {
  const auto mistake = [&](std::size_t column, const char* expected) {
    const std::string text = !both_.empty()
                                 ? row.field(column)
                                 : (column == north_[0] ? latitude_ : longitude_).text_in(row);
    return fmt::format("{}: expected {}, not {}", row.header()[column], expected,
                       text.empty() ? "an empty field" : in_quotes(text));
  };
  if (!both_.empty()) return mistake(both_[0], "two angles, in the order of network.columns.first");
  return parse_degrees(latitude_.text_in(row), Axis::latitude)
             ? mistake(east_[0], "degrees from -180 to 180")
             : mistake(north_[0], "degrees from -90 to 90");
}

std::string SiteColumns::describe(const CsvTable& table) const {
  if (both_.empty())
    return fmt::format("the columns {} and {}{}", in_quotes(table.header()[north_[0]]),
                       in_quotes(table.header()[east_[0]]),
                       latitude_.width() > 1 ? ", and those after each" : "");
  return fmt::format("the column {}, {} first unless it says otherwise (network.columns.first)",
                     in_quotes(table.header()[both_[0]]), name(first_));
}

void SiteColumns::find_parts(const CsvTable& table) {
  if (!both_.empty() || !exist()) return;
  latitude_ = {table, north_[0], Axis::latitude};
  longitude_ = {table, east_[0], Axis::longitude};
  if (latitude_.width() == longitude_.width()) return;
  // Then it is something else, such as the direction of an antenna.
  latitude_.ignore_parts();
  longitude_.ignore_parts();
}

}  // namespace cellbed
