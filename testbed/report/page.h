#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/exit_status.h"
#include "testbed/render/format.h"

namespace cellbed {

/// A report.html: one file, with no script. All that it is given is text, but for the figures.
class Page {
 public:
  struct Tile {
    std::string label;
    std::string value;
    std::string remark;
  };

  Page(std::string title, std::string_view subtitle);

  void verdict(ExitStatus status, std::string_view text);
  void tiles(std::span<const Tile> tiles);
  void heading(std::string_view text);
  void paragraph(std::string_view text);
  void listing(std::string_view text);
  void table(const std::vector<TableRow>& rows, bool has_headings = true);

  /// As Svg has drawn them, side by side where they fit.
  void figures(std::span<const std::string> drawings);

  /// Adds the folder's command and scenario, if it has them, and writes the page there.
  void write_into(const std::filesystem::path& folder);

 private:
  std::string title_;
  std::string body_;
};

}  // namespace cellbed
