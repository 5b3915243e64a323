#pragma once

#include <string>
#include <string_view>

#include "input/csv_table.h"
#include "input/site_list.h"

namespace cellbed {

/// The table at the header of its sites, which may follow a title or be missing. Throws InputError
/// if no row will do.
CsvTable find_site_header(std::string_view text, const SiteSelection& selection,
                          const std::string& source, Problems& problems);

}  // namespace cellbed
