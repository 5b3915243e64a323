#include "input/site_header.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/text.h"
#include "input/site_columns.h"

namespace cellbed {
namespace {

// An export of OpenCelliD, which often comes with no header.
constexpr auto kRadios = names("GSM", "UMTS", "LTE", "NR", "CDMA", "NBIOT");
constexpr auto kOpenCellIdColumns =
    names("radio", "mcc", "net", "area", "cell", "unit", "lon", "lat", "range", "samples",
          "changeable", "created", "updated", "averageSignal");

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

/// Whether the next row is no site, and would make a header itself.
bool is_a_title(const CsvTable& table, const SiteColumns& columns, const SiteSelection& selection) {
  if (parse_number(selection.latitude + selection.position)) return false;
  CsvTable below = table.quietly();
  if (!below.next() || columns.looks_like_a_site(below)) return false;
  const CsvTable from_below = below.from_this_row();
  return from_below.header().size() > 1 && SiteColumns(from_below, selection).exist();
}

bool is_at_site_header(CsvTable& table, const SiteSelection& selection, bool needs_a_position) {
  // With the wrong separator a whole row is one field, and "lat,lon" is a position.
  if (table.header().size() == 1 && table.header()[0].find_first_of(",;\t|") != std::string::npos)
    return false;
  supply_a_header(table, selection);
  SiteColumns columns(table, selection);
  columns.keep_those_with_positions(table);
  if (!columns.exist() || is_a_title(table, columns, selection)) return false;
  const auto is_a_site = [&](const CsvTable& row) {
    return columns.site_in(row) && !row.field(0).starts_with('#');
  };
  return !needs_a_position || table.has_row_soon(is_a_site);
}

}  // namespace

CsvTable find_site_header(std::string_view text, const SiteSelection& selection,
                          const std::string& source, Problems& problems) {
  // A title can have the words of a header, but no positions below them.
  for (const bool needs_a_position : {true, false}) {
    const auto will_do = [&](CsvTable& table) {
      return is_at_site_header(table, selection, needs_a_position);
    };
    if (auto table = CsvTable::find(text, will_do, source, problems)) return std::move(*table);
  }
  const auto any = CsvTable::find(
      text, [](const CsvTable& table) { return table.header().size() > 1; }, source, problems);
  throw InputError(
      fmt::format("no header names both a latitude and a longitude column, or one with both; give "
                  "network.columns, such as {{latitude: y, longitude: x}}{}",
                  any ? ". Its first row has " + any->list_columns() : ""));
}

}  // namespace cellbed
