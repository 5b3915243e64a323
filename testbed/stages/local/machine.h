#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace cellbed {

/// What this machine has too little of for so many nodes: "open files (520) than ulimit -n allows
/// (256)".
std::optional<std::string> shortage_for(std::size_t nodes);

}  // namespace cellbed
