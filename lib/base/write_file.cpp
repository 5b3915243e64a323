#include "base/write_file.h"

#include <cerrno>
#include <fstream>
#include <system_error>

namespace cellbed {

void write_file(const std::filesystem::path& path, std::string_view content) {
  std::ofstream file(path, std::ios::binary);
  if (!file)
    throw std::system_error(errno, std::generic_category(), "cannot write " + path.string());
  file << content;
  file.close();
  if (file) return;
  const int reason = errno;
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored))
    std::filesystem::remove(path, ignored);  // Half a file could pass for a whole one.
  throw std::system_error(reason, std::generic_category(), "cannot write " + path.string());
}

}  // namespace cellbed
