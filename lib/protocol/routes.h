#pragma once

#include <map>
#include <string>
#include <utility>

#include "base/ids.h"

namespace cellbed {

/// The address that one node is to dial to reach another, such as that of a proxy between them.
using Routes = std::map<std::pair<NodeId, NodeId>, std::string>;

/// A line for each route: "station-1 station-2 127.0.0.1:40001".
std::string to_text(const Routes& routes);

/// Throws InputError.
Routes parse_routes(const std::string& text, const std::string& source);

}  // namespace cellbed
