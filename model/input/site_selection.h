#pragma once

#include "model/input/field.h"
#include "model/input/site_list.h"

namespace cellbed {

/// Reads `columns`, `filter` and `box` of the section `network`.
SiteSelection read_site_selection(Section& network);

}  // namespace cellbed
