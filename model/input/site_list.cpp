#include "model/input/site_list.h"

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <span>

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <fmt/format.h>

#include "model/input/csv.h"
#include "model/util/names.h"
#include "model/util/text.h"

namespace cellbed {
namespace {

constexpr auto kLatitudeNames = names("latitude", "lat");
constexpr auto kLongitudeNames = names("longitude", "lon", "lng", "long");
constexpr std::array kSeparators{',', ';', '\t', '|'};

/// Exports often have a title or notes above the header.
constexpr int kMostLinesBeforeHeader = 20;

struct Table {
  CsvReader rows;
  CsvRow header;
  std::vector<std::size_t> latitudes;  ///< The columns that could be the latitude.
  std::vector<std::size_t> longitudes;
};

std::vector<std::size_t> columns_named(const CsvRow& header,
                                       std::span<const std::string_view> spellings) {
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < header.fields.size(); ++i) {
    if (std::ranges::count(spellings, absl::AsciiStrToLower(header.fields[i])) > 0)
      columns.push_back(i);
  }
  return columns;
}

/// The header also settles the separator: only the right one splits it into the two names.
std::optional<Table> find_table(std::string_view text) {
  for (const char separator : kSeparators) {
    CsvReader rows(text, separator);
    for (auto row = rows.next(); row && row->line <= kMostLinesBeforeHeader; row = rows.next()) {
      Table table{rows, *row, columns_named(*row, kLatitudeNames),
                  columns_named(*row, kLongitudeNames)};
      if (!table.latitudes.empty() && !table.longitudes.empty()) return table;
    }
  }
  return std::nullopt;
}

std::optional<double> read_degrees(const CsvRow& row, const CsvRow& header, std::size_t column,
                                   double most, const Origin& origin, Problems& problems) {
  const std::string text = column < row.fields.size() ? row.fields[column] : "";
  // Degrees stay below 1,000, so a comma can only be a decimal one.
  const auto degrees = parse_number(absl::StrReplaceAll(text, {{",", "."}, {"\u2212", "-"}}));
  if (degrees && std::abs(*degrees) <= most) return degrees;
  problems.add(origin, header.fields[column],
               fmt::format("expected decimal degrees from -{0} to {0}, not {1}", most,
                           text.empty() ? "an empty field" : in_quotes(text)));
  return std::nullopt;
}

/// A row with surplus fields has an unquoted separator in it, which may have shifted its columns.
bool is_well_formed(const CsvRow& row, const CsvRow& header, const Origin& origin,
                    Problems& problems) {
  if (row.has_open_quote) {
    problems.add(origin, "", "a quote opens in this row and never closes");
    return false;
  }
  for (std::size_t i = header.fields.size(); i < row.fields.size(); ++i) {
    if (row.fields[i].empty()) continue;
    problems.add(origin, "",
                 fmt::format("this row has {} fields and the header {}; put quotes around values "
                             "that contain the separator",
                             row.fields.size(), header.fields.size()));
    return false;
  }
  return true;
}

}  // namespace

SiteList read_site_list(std::string_view text, const std::string& source, Problems& problems) {
  auto table = find_table(text);
  if (!table) {
    problems.add(
        {source, 1}, "",
        fmt::format("no header names both a latitude column ({}) and a longitude column ({})",
                    fmt::join(kLatitudeNames, ", "), fmt::join(kLongitudeNames, ", ")));
    return {};
  }
  const CsvRow& header = table->header;
  if (table->latitudes.size() > 1 || table->longitudes.size() > 1) {
    problems.add(
        {source, header.line}, "",
        "several columns could be the latitude or the longitude; rename all but one of each");
    return {};
  }

  const std::size_t latitude = table->latitudes.front();
  const std::size_t longitude = table->longitudes.front();
  const std::size_t problems_before = problems.size();
  SiteList list{{}, header.fields[latitude], header.fields[longitude]};
  std::set<Site> seen;
  while (const auto row = table->rows.next()) {
    const Origin origin{source, row->line};
    if (!is_well_formed(*row, header, origin, problems)) continue;
    if (row->is_blank() || row->fields == header.fields) continue;
    const auto north = read_degrees(*row, header, latitude, 90, origin, problems);
    const auto east = read_degrees(*row, header, longitude, 180, origin, problems);
    if (!north || !east) continue;
    if (seen.insert({*north, *east}).second) {
      list.sites.push_back({*north, *east});
    } else {
      ++list.merged_rows;
    }
  }
  if (list.sites.empty() && problems.size() == problems_before) {
    problems.add({source, header.line}, "", "there are no sites below this header");
  }
  return list;
}

}  // namespace cellbed
