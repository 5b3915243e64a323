#pragma once

#include <filesystem>
#include <string>

namespace cellbed {

/// Reads a user's text file as UTF-8 with "\n" line ends, whatever byte-order mark and line ends
/// it was saved with. Bytes in a legacy code page pass through. Throws InputError.
std::string read_text_file(const std::filesystem::path& path);

}  // namespace cellbed
