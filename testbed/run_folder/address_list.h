#pragma once

#include <filesystem>
#include <string>

#include "runtime/live/inspector.h"

namespace cellbed {

/// A line for each node: "station-1 10.0.0.2:7404".
std::string address_list(const Addresses& addresses);

/// Throws InputError unless it lists the controller, the mobiles and each of so many stations.
Addresses read_address_list(const std::filesystem::path& path, std::size_t cells);

}  // namespace cellbed
