#include <fmt/format.h>

#include "base/text.h"
#include "input/site_columns.h"
#include "input/site_header.h"
#include "input/site_list.h"

namespace cellbed {
namespace {

constexpr auto kSiteNameWords = names("name", "label");
constexpr auto kSiteIdWords = names("id", "site", "station", "cell", "bs");

using Columns = std::vector<std::size_t>;

}  // namespace

SiteList read_site_table(std::string_view text, const SiteSelection& selection,
                         const std::string& source, Problems& problems) {
  CsvTable table = find_site_header(text, selection, source, problems);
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
