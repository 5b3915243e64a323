#pragma once

#include <string_view>

namespace cellbed {

std::string_view version();

}  // namespace cellbed
