#include <algorithm>

#include <fmt/format.h>

#include "model/input/angle_column.h"
#include "model/input/csv_table.h"
#include "model/input/site_list.h"
#include "model/util/text.h"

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

constexpr auto kSiteNameWords = names("name", "label");
constexpr auto kSiteIdWords = names("id", "site", "station", "cell", "bs");

// An export of OpenCelliD, which often comes with no header.
constexpr auto kRadios = names("GSM", "UMTS", "LTE", "NR", "CDMA", "NBIOT");
constexpr auto kOpenCellIdColumns =
    names("radio", "mcc", "net", "area", "cell", "unit", "lon", "lat", "range", "samples",
          "changeable", "created", "updated", "averageSignal");

using Columns = std::vector<std::size_t>;

/// The columns that could have the position.
class SiteColumns {
 public:
  SiteColumns(const CsvTable& table, const SiteSelection& selection) {
    const auto given = [&](const std::string& name) {
      const double place = parse_number(name).value_or(0);
      const bool is_a_place =
          place >= 1 && place <= static_cast<double>(table.header().size()) && !table.has(name);
      return is_a_place ? Columns{static_cast<std::size_t>(place) - 1} : table.columns_named(name);
    };
    if (!selection.position.empty()) {
      both_ = given(selection.position);
    } else {
      north_ = selection.latitude.empty() ? table.columns_like(kLatitudeWords)
                                          : given(selection.latitude);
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

  bool exist() const { return !both_.empty() || (!north_.empty() && !east_.empty()); }
  bool are_ambiguous() const {
    return both_.empty() ? north_.size() + east_.size() > 2 : both_.size() > 1;
  }

  /// Drops those with no position below them, such as a "location" that is an address.
  void keep_those_with_positions(const CsvTable& table) {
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

  std::optional<Site> site_in(const CsvTable& row) const {
    if (!both_.empty()) return parse_position(row.field(both_[0]), first_);
    const auto north = parse_degrees(latitude_.text_in(row), Axis::latitude);
    const auto east = parse_degrees(longitude_.text_in(row), Axis::longitude);
    return north && east ? std::optional(Site{*north, *east}) : std::nullopt;
  }

  /// Even if it is mistyped.
  bool looks_like_a_site(const CsvTable& row) const {
    const auto is_numeric = [&](const Columns& columns) {
      return !columns.empty() && row.field(columns[0]).find_first_of("+-0123456789") == 0;
    };
    return site_in(row) || is_numeric(north_) || is_numeric(east_) || is_numeric(both_);
  }

  bool are_empty_in(const CsvTable& row) const {
    return both_.empty()
               ? is_missing_value(row.field(north_[0])) && is_missing_value(row.field(east_[0]))
               : is_missing_value(row.field(both_[0]));
  }

  std::string mistake_in(const CsvTable& row) const {
    const auto mistake = [&](std::size_t column, const char* expected) {
      const std::string text = !both_.empty()
                                   ? row.field(column)
                                   : (column == north_[0] ? latitude_ : longitude_).text_in(row);
      return fmt::format("{}: expected {}, not {}", row.header()[column], expected,
                         text.empty() ? "an empty field" : in_quotes(text));
    };
    if (!both_.empty())
      return mistake(both_[0], "two angles, in the order of network.columns.first");
    return parse_degrees(latitude_.text_in(row), Axis::latitude)
               ? mistake(east_[0], "degrees from -180 to 180")
               : mistake(north_[0], "degrees from -90 to 90");
  }

  std::string describe(const CsvTable& table) const {
    if (both_.empty())
      return fmt::format("the columns {} and {}{}", in_quotes(table.header()[north_[0]]),
                         in_quotes(table.header()[east_[0]]),
                         latitude_.width() > 1 ? ", and those after each" : "");
    return fmt::format("the column {}, {} first unless it says otherwise (network.columns.first)",
                       in_quotes(table.header()[both_[0]]), name(first_));
  }

 private:
  void find_parts(const CsvTable& table) {
    if (!both_.empty() || !exist()) return;
    latitude_ = {table, north_[0], Axis::latitude};
    longitude_ = {table, east_[0], Axis::longitude};
    if (latitude_.width() == longitude_.width()) return;
    // Then it is something else, such as the direction of an antenna.
    latitude_.ignore_parts();
    longitude_.ignore_parts();
  }

  AngleColumn latitude_;
  AngleColumn longitude_;
  Columns north_;
  Columns east_;
  Columns both_;
  Axis first_{};
};

/// Names the columns of a table whose first row is a site already.
void supply_a_header(CsvTable& table, const SiteSelection& selection) {
  const std::vector<std::string>& row = table.header();
  if (row.size() == kOpenCellIdColumns.size() && std::ranges::count(kRadios, row[0]) > 0) {
    table.name_columns({kOpenCellIdColumns.begin(), kOpenCellIdColumns.end()});
    return;
  }
  const SiteColumns columns(table, selection);
  if (!parse_number(selection.position.empty() ? selection.latitude : selection.position) ||
      !columns.exist() || !columns.looks_like_a_site(table))
    return;
  std::vector<std::string> numbers;
  while (numbers.size() < row.size()) numbers.push_back(fmt::to_string(numbers.size() + 1));
  table.name_columns(numbers);
}

CsvTable find_site_table(std::string_view text, const SiteSelection& selection,
                         const std::string& source, Problems& problems) {
  // A title can have the words of a header, but no positions below them.
  for (const bool needs_a_position : {true, false}) {
    const auto has_columns = [&](CsvTable& table) {
      // With the wrong separator a whole row is one field, and "lat,lon" is a position.
      if (table.header().size() == 1 &&
          table.header()[0].find_first_of(",;\t|") != std::string::npos)
        return false;
      supply_a_header(table, selection);
      SiteColumns columns(table, selection);
      columns.keep_those_with_positions(table);
      if (CsvTable below = table.quietly();
          columns.exist() && below.next() && !columns.looks_like_a_site(below) &&
          !parse_number(selection.latitude + selection.position) &&
          below.from_this_row().header().size() > 1 &&
          SiteColumns(below.from_this_row(), selection).exist())
        return false;
      return columns.exist() && (!needs_a_position || table.has_row_soon([&](const CsvTable& row) {
               return columns.site_in(row) && !row.field(0).starts_with('#');
             }));
    };
    if (auto table = CsvTable::find(text, has_columns, source, problems)) return std::move(*table);
  }
  const auto any = CsvTable::find(
      text, [](const CsvTable& table) { return table.header().size() > 1; }, source, problems);
  throw InputError(
      fmt::format("no header names both a latitude and a longitude column, or one with both; give "
                  "network.columns, such as {{latitude: y, longitude: x}}{}",
                  any ? ". Its first row has " + any->list_columns() : ""));
}

}  // namespace

SiteList read_site_table(std::string_view text, const SiteSelection& selection,
                         const std::string& source, Problems& problems) {
  CsvTable table = find_site_table(text, selection, source, problems);
  SiteColumns columns(table, selection);
  columns.keep_those_with_positions(table);
  if (columns.are_ambiguous())
    throw InputError("several columns could have the position; choose with network.columns among " +
                     table.list_columns());
  std::map<std::string, std::size_t> filtered;
  for (const auto& [column, values] : selection.filter) {
    const Columns places = table.columns_named(column);
    if (places.size() != 1)
      throw InputError(fmt::format("network.filter needs one column {}, and there are {}",
                                   in_quotes(column), table.list_columns()));
    filtered[column] = places[0];
  }

  const Columns name_columns = table.columns_like(kSiteNameWords);
  const Columns id_columns = table.columns_like(kSiteIdWords);
  const auto label_in = [&](const Columns& places) {
    return places.empty() ? "" : table.field(places[0]);
  };
  SiteSieve sieve(selection);
  while (table.next()) {
    if (!sieve.lets_through(
            [&](const std::string& column) { return table.field(filtered[column]); }))
      continue;
    const std::optional<Site> site = columns.site_in(table);
    site || columns.are_empty_in(table)
        ? sieve.add(site, {label_in(name_columns), label_in(id_columns)})
        : table.complain(columns.mistake_in(table));
  }
  return sieve.finish(columns.describe(table), {source}, problems);
}

}  // namespace cellbed
