#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/time.h"

namespace cellbed {

/// Three significant digits, never in scientific notation: "0.00742", "12.2", "1234".
std::string significant(double value);

/// "0.742 %".
std::string percent(double share);

/// The same for a calculated share, which can be far too small to spell out: "1.2e-31 %".
std::string small_percent(double share);

/// Rounded for a person: "0.41 ms", "18.3 s", "1h02m".
std::string rounded(Duration duration);

using TableRow = std::vector<std::string>;

/// Aligns the columns, and indents each line by two spaces.
std::string table(const std::vector<TableRow>& rows);

std::string csv(const std::vector<TableRow>& rows);

/// The words as a command line that a POSIX shell reads back unchanged.
std::string shell_line(const std::vector<std::string>& words);

/// Fit for the text or an attribute of an XML element.
std::string xml_escaped(std::string_view text);

}  // namespace cellbed
