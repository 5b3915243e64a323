#include "testbed/render/json.h"

#include <nlohmann/json.hpp>

namespace cellbed {

std::string dump(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace cellbed
