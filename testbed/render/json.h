#pragma once

#include <string>

#include <nlohmann/json_fwd.hpp>

namespace cellbed {

using Json = nlohmann::ordered_json;

/// Indented, and valid even if a user's file put stray bytes into a string.
std::string dump(const Json& json);

}  // namespace cellbed
