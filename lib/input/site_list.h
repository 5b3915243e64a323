#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "input/coordinates.h"
#include "input/problems.h"

namespace cellbed {

/// `network.columns`, `network.filter` and `network.box`.
struct SiteSelection {
  struct Box {
    double south = -90;
    double west = -180;
    double north = 90;
    double east = 180;  ///< Less than `west` in a box across the date line.
  };

  // Names, or numbers from 1. Empty ones are looked for.
  std::string latitude;
  std::string longitude;
  std::string position;
  std::optional<Axis> first;  ///< In `position`.

  std::map<std::string, std::vector<std::string>> filter;  ///< The values to keep, by column.
  Box box;
};

struct SiteList {
  std::vector<Site> sites;         ///< In the order of their first rows.
  std::vector<SiteLabels> labels;  ///< From those rows.
  std::string columns;             ///< Where the positions came from, in words.

  // Rows that gave no site of their own.
  std::size_t merged = 0;
  std::size_t without_position = 0;
  std::size_t filtered_out = 0;
  std::size_t outside_box = 0;

  std::string describe() const;
};

/// Reads a table or GeoJSON.
SiteList read_site_list(std::string_view text, const SiteSelection& selection,
                        const std::string& source, Problems& problems);

// For those two readers.

/// Keeps the rows that the selection asks for, and counts the others.
class SiteSieve {
 public:
  explicit SiteSieve(const SiteSelection& selection) : selection_(selection) {}

  /// `value_of` gives a row's value in a column of the filter.
  bool lets_through(const std::function<std::string(const std::string& column)>& value_of);
  void add(std::optional<Site> site, SiteLabels labels = {});

  /// Complains if there is no site, or if no row has a value that the filter names.
  SiteList finish(std::string columns, const Origin& origin, Problems& problems);

 private:
  const SiteSelection& selection_;
  SiteList list_;
  std::set<Site> seen_;
  std::set<const std::string*> matched_;
  std::map<std::string, std::set<std::string>> examples_;  ///< Of each filtered column's values.
};

SiteList read_site_table(std::string_view text, const SiteSelection& selection,
                         const std::string& source, Problems& problems);
SiteList read_geojson(std::string_view text, const SiteSelection& selection,
                      const std::string& source, Problems& problems);

}  // namespace cellbed
