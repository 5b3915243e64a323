#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/geometry/sites.h"
#include "model/input/problems.h"

namespace cellbed {

struct SiteList {
  std::vector<Site> sites;  ///< In the order of their first rows.
  std::string latitude_column;
  std::string longitude_column;
  std::size_t merged_rows = 0;  ///< At the position of an earlier row.
};

/// Reads a table whose header names a latitude and a longitude column, in decimal degrees.
SiteList read_site_list(std::string_view text, const std::string& source, Problems& problems);

}  // namespace cellbed
