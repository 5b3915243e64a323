#include "model/input/text_file.h"

#include <array>
#include <cerrno>
#include <fstream>
#include <optional>
#include <system_error>

#include <absl/strings/str_replace.h>
#include <fmt/core.h>
#include <iconv.h>

#include "model/input/problems.h"
#include "model/limits.h"

namespace cellbed {
namespace {

using namespace std::string_view_literals;

[[noreturn]] void refuse(const std::filesystem::path& path, std::string_view reason) {
  throw InputError(fmt::format("cannot read {}: {}", path.string(), reason));
}

std::string read_bytes(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (file.read(block.data(), block.size()) || file.gcount() > 0) {
    bytes.append(block.data(), file.gcount());
    if (bytes.size() > limits::kFileBytes) {
      refuse(path, fmt::format("it is larger than the limit of {} MiB", limits::kFileBytes >> 20));
    }
  }
  if (!file.eof()) refuse(path, std::generic_category().message(errno));
  return bytes;
}

/// iconv's name for the encoding, if it is wider than a byte.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  // With no mark, the zero bytes of a first ASCII letter give UTF-16 away.
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
    return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
  }
  return nullptr;
}

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  std::string text(2 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  iconv(converter, &in, &unread, &out, &room);
  iconv_close(converter);
  if (unread > 0) return std::nullopt;
  text.resize(text.size() - room);
  return text;
}

}  // namespace

std::string read_text_file(const std::filesystem::path& path) {
  std::string text = read_bytes(path);
  if (text.starts_with("\x1F\x8B")) refuse(path, "it is compressed; unpack it with gunzip first");
  if (const char* encoding = wide_encoding(text)) {
    auto converted = to_utf8(std::move(text), encoding);
    if (!converted)
      refuse(path, fmt::format("it starts as {} text but does not go on so", encoding));
    text = std::move(*converted);
  }
  while (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.ends_with('\x1A')) text.pop_back();  // The end-of-file mark of old DOS programs.
  if (text.find('\0') != std::string::npos) refuse(path, "it is not a text file");
  return absl::StrReplaceAll(text, {{"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}});
}

}  // namespace cellbed
