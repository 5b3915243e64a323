#pragma once

#include <filesystem>
#include <string_view>

namespace cellbed {

/// Throws std::system_error.
void write_file(const std::filesystem::path& path, std::string_view content);

}  // namespace cellbed
