#pragma once

#include <span>
#include <string_view>

namespace cellbed {

struct Asset {
  std::string_view name;
  std::string_view content;
};

/// The files in web/, and Chart.js. The build embeds them.
std::span<const Asset> assets();

}  // namespace cellbed
