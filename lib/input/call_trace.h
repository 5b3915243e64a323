#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "input/problems.h"
#include "model/traffic.h"

namespace cellbed {

/// The calls of a table, in order of time. Times count from the first call.
std::vector<TracedCall> read_call_trace(std::string_view text, const std::string& source,
                                        std::size_t cells, Problems& problems);

}  // namespace cellbed
