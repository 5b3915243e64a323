#include "input/site_list.h"

#include <algorithm>

#include <absl/strings/match.h>
#include <fmt/format.h>

#include "base/text.h"

namespace cellbed {
namespace {

constexpr std::size_t kMostExamples = 12;

/// "01" is "1", since a spreadsheet drops the zero.
bool is_same_value(const std::string& a, const std::string& b) {
  return absl::EqualsIgnoreCase(a, b) || (parse_number(a) && parse_number(a) == parse_number(b));
}

bool is_within(const SiteSelection::Box& box, Site site) {
  const bool is_past_west = site.longitude >= box.west;
  const bool is_before_east = site.longitude <= box.east;
  return box.south <= site.latitude && site.latitude <= box.north &&
         (box.west <= box.east ? is_past_west && is_before_east : is_past_west || is_before_east);
}

}  // namespace

std::string SiteList::describe() const {
  std::string text =
      fmt::format("positions come from {}; {} merged with an earlier one at the same position",
                  columns, counted(merged, "row"));
  for (const auto& [count, why] : {std::pair{without_position, "for having no position"},
                                   std::pair{filtered_out, "by network.filter"},
                                   std::pair{outside_box, "outside network.box"}}) {
    if (count > 0) text += fmt::format("; {} skipped {}", with_commas(count), why);
  }
  if (std::ranges::count(sites, Site{}) > 0)
    text += "; one site is at 0, 0, which often stands for an unknown position";
  return text;
}

bool SiteSieve::lets_through(const std::function<std::string(const std::string&)>& value_of) {
  bool is_wanted = true;
  for (const auto& [column, values] : selection_.filter) {
    const std::string own = value_of(column);
    if (std::set<std::string>& examples = examples_[column]; examples.size() < kMostExamples)
      examples.insert(in_quotes(own));
    bool has_one = false;
    for (const std::string& value : values) {
      if (!is_same_value(value, own)) continue;
      matched_.insert(&value);
      has_one = true;
    }
    is_wanted = is_wanted && has_one;
  }
  if (!is_wanted) ++list_.filtered_out;
  return is_wanted;
}

void SiteSieve::add(std::optional<Site> site, SiteLabels labels) {
  if (!site) {
    ++list_.without_position;
  } else if (!is_within(selection_.box, *site)) {
    ++list_.outside_box;
  } else if (seen_.insert(*site).second) {
    list_.sites.push_back(*site);
    list_.labels.push_back(std::move(labels));
  } else {
    ++list_.merged;
  }
  if (list_.sites.size() > limits::kCells)
    throw InputError(fmt::format(
        "it has more than the limit of {} sites; choose some with network.box or network.filter",
        with_commas(limits::kCells)));
}

SiteList SiteSieve::finish(std::string columns, const Origin& origin, Problems& problems) {
  list_.columns = std::move(columns);
  for (const auto& [column, values] : selection_.filter) {
    for (const std::string& value : values) {
      if (matched_.contains(&value) || examples_[column].empty()) continue;
      problems.add(
          origin, "",
          fmt::format("no row has {} in {}, as network.filter asks; some that it has are {}",
                      in_quotes(value), in_quotes(column), fmt::join(examples_[column], ", ")));
    }
  }
  if (list_.sites.empty() && problems.size() == 0)
    problems.add(origin, "", "there are no sites: " + list_.describe());
  return std::move(list_);
}

SiteList read_site_list(std::string_view text, const SiteSelection& selection,
                        const std::string& source, Problems& problems) {
  const std::size_t start = text.find_first_not_of(" \t\n\x1E");
  const bool is_json =
      start != std::string_view::npos && (text[start] == '{' || text[start] == '[');
  Problems own;
  SiteList list;
  try {
    list = (is_json ? read_geojson : read_site_table)(text, selection, source, own);
  } catch (const InputError& reason) {
    own.add({source}, "", reason.what());
  }
  problems.add_all(own);
  return list;
}

}  // namespace cellbed
