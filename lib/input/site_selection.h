#pragma once

#include "input/field.h"
#include "input/site_list.h"

namespace cellbed {

/// Reads `columns`, `filter` and `box` of the section `network`.
SiteSelection read_site_selection(Section& network);

}  // namespace cellbed
