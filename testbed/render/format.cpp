#include "testbed/render/format.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include "input/csv.h"

namespace cellbed {
namespace {

/// In characters, not bytes.
std::size_t width_of(const std::string& text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0) != 0x80; });
}

}  // namespace

std::string significant(double value) {
  if (value == 0 || !std::isfinite(value)) return fmt::format("{}", value);
  const int magnitude = static_cast<int>(std::floor(std::log10(std::abs(value))));
  return fmt::format("{:.{}f}", value, std::max(0, 2 - magnitude));
}

std::string percent(double share) { return significant(100 * share) + " %"; }

std::string small_percent(double share) {
  return share > 0 && share < 1e-7 ? fmt::format("{:.1e} %", 100 * share) : percent(share);
}

std::string rounded(Duration duration) {
  using namespace std::chrono_literals;
  if (duration < 1s) return significant(1000 * to_seconds(duration)) + " ms";
  if (duration < 100s) return significant(to_seconds(duration)) + " s";
  if (duration < 1h) return fmt::format("{}m{:02}s", duration / 1min, duration % 1min / 1s);
  return fmt::format("{}h{:02}m", duration / 1h, duration % 1h / 1min);
}

std::string table(const std::vector<TableRow>& rows) {
  std::vector<std::size_t> widths;
  for (const TableRow& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width_of(row[i]));
  }
  std::string text;
  for (const TableRow& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      line += "  " + row[i] + std::string(widths[i] - width_of(row[i]), ' ');
    }
    absl::StripTrailingAsciiWhitespace(&line);
    text += line + "\n";
  }
  return text;
}

std::string csv(const std::vector<TableRow>& rows) {
  std::string text;
  for (const TableRow& row : rows) {
    text += absl::StrJoin(
                row, ",",
                [](std::string* out, const std::string& field) { *out += csv_field(field); }) +
            "\n";
  }
  return text;
}

std::string shell_line(const std::vector<std::string>& words) {
  const auto is_plain = [](char letter) {
    return absl::ascii_isalnum(letter) ||
           std::string_view("_-./=:,+@").find(letter) != std::string_view::npos;
  };
  return absl::StrJoin(words, " ", [&](std::string* out, const std::string& word) {
    const bool needs_quotes = word.empty() || !std::ranges::all_of(word, is_plain);
    *out += needs_quotes ? "'" + absl::StrReplaceAll(word, {{"'", "'\\''"}}) + "'" : word;
  });
}

std::string xml_escaped(std::string_view text) {
  std::string printable(text);
  std::erase_if(printable,
                [](char letter) { return letter != '\n' && absl::ascii_iscntrl(letter); });
  return absl::StrReplaceAll(printable,
                             {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}});
}

}  // namespace cellbed
