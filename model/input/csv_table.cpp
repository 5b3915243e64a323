#include "model/input/csv_table.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <fmt/format.h>

#include "model/util/names.h"
#include "model/util/text.h"

namespace cellbed {
namespace {

constexpr int kMostLinesAbove = 50;
constexpr int kRowsLookedAhead = 20;
constexpr std::size_t kMostColumnsListed = 16;

bool is_same_word(std::string_view a, std::string_view b) {
  return absl::EqualsIgnoreCase({a.data(), a.size()}, {b.data(), b.size()});
}

/// "Site_lat (WGS84)" and "siteLat" both have the word "lat".
std::vector<std::string> words_in(const std::string& name) {
  std::string spaced;
  for (std::size_t i = 0; i < name.size(); ++i) {
    if (i > 0 && absl::ascii_islower(name[i - 1]) && absl::ascii_isupper(name[i])) spaced += ' ';
    spaced += absl::ascii_ispunct(name[i]) ? ' ' : absl::ascii_tolower(name[i]);
  }
  return absl::StrSplit(spaced, ' ', absl::SkipEmpty());
}

}  // namespace

CsvTable::CsvTable(CsvReader at_header, char separator, std::string source, Problems& problems)
    : at_header_(at_header),
      rows_(at_header),
      separator_(separator),
      row_(rows_.next().value()),
      header_(row_.fields),
      source_(std::move(source)),
      problems_(&problems) {}

std::optional<CsvTable> CsvTable::find(std::string_view text, const Test& test,
                                       const std::string& source, Problems& problems) {
  for (const char separator : {';', '\t', ',', '|'}) {
    for (CsvReader rows(text, separator); !rows.is_at_end() && rows.line() <= kMostLinesAbove;
         rows.next()) {
      if (CsvTable table(rows, separator, source, problems); test(table)) return table;
    }
  }
  return std::nullopt;
}

std::optional<CsvTable> CsvTable::find(std::string_view text,
                                       std::span<const std::string_view> required,
                                       const std::string& source, Problems& problems) {
  const auto has_them = [&](const CsvTable& table) {
    return std::ranges::all_of(
        required, [&](std::string_view name) { return table.columns_named(name).size() == 1; });
  };
  return find(text, has_them, source, problems);
}

void CsvTable::name_columns(std::vector<std::string> names) {
  header_ = std::move(names);
  rows_ = at_header_;
}

std::vector<std::size_t> CsvTable::columns_named(std::string_view name) const {
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < header_.size(); ++i) {
    if (is_same_word(header_[i], name)) columns.push_back(i);
  }
  return columns;
}

std::vector<std::size_t> CsvTable::columns_like(std::span<const std::string_view> words) const {
  std::vector<std::size_t> whole;
  std::vector<std::size_t> in_part;
  for (std::size_t i = 0; i < header_.size(); ++i) {
    const std::vector<std::string> own = words_in(header_[i]);
    if (std::ranges::count(words, fmt::to_string(fmt::join(own, ""))) > 0) whole.push_back(i);
    if (std::ranges::find_first_of(own, words) != own.end()) in_part.push_back(i);
  }
  return whole.empty() ? in_part : whole;
}

std::string CsvTable::list_columns() const {
  std::vector<std::string> shown;
  for (std::size_t i = 0; i < std::min(header_.size(), kMostColumnsListed); ++i)
    shown.push_back(in_quotes(header_[i]));
  return fmt::format("{}{}", fmt::join(shown, ", "), header_.size() > shown.size() ? ", ..." : "");
}

bool CsvTable::next() {
  while (!rows_.is_at_end() && (problems_ == nullptr || !problems_->are_plenty())) {
    row_ = rows_.next().value();
    if (row_.fields == header_) continue;
    // A name can start with "#" too, but then the row is whole.
    if (row_.fields.front().starts_with('#') && row_.fields.size() < header_.size()) continue;
    while (!row_.fields.empty() && row_.fields.back().empty()) row_.fields.pop_back();
    if (row_.has_open_quote) {
      complain("a quote opens in this row and never closes");
    } else if (row_.fields.size() > header_.size()) {
      complain(fmt::format(
          "this row has {} and the header {}; put quotes around values that contain the separator",
          counted(row_.fields.size(), "field"), header_.size()));
    } else if (!row_.fields.empty()) {
      return true;
    }
  }
  return false;
}

CsvTable CsvTable::quietly() const {
  CsvTable copy = *this;
  copy.problems_ = nullptr;
  return copy;
}

bool CsvTable::has_row_soon(const std::function<bool(const CsvTable&)>& test) const {
  CsvTable ahead = *this;
  for (int rows = 0; rows < kRowsLookedAhead && !ahead.rows_.is_at_end(); ++rows) {
    ahead.row_ = ahead.rows_.next().value();
    if (test(ahead)) return true;
  }
  return false;
}

const std::string& CsvTable::field(std::size_t column) const {
  static const std::string kNothing;
  return column < row_.fields.size() ? row_.fields[column] : kNothing;
}

std::string CsvTable::text(std::string_view column, const char* absent) const {
  const std::vector<std::size_t> places = columns_named(column);
  return places.empty() ? absent : field(places.front());
}

std::optional<double> CsvTable::number(std::string_view column) const {
  return parse_number(separator_ == ',' ? text(column)
                                        : absl::StrReplaceAll(text(column), {{",", "."}}));
}

std::optional<std::size_t> CsvTable::ordinal(const std::string& text, std::string_view what,
                                             std::size_t most) const {
  const double value = parse_number(text).value_or(0);
  if (value >= 1 && value <= static_cast<double>(most) && value == std::floor(value))
    return static_cast<std::size_t>(value);
  complain(fmt::format("expected {}, from 1 to {}, not {}", what, most, in_quotes(text)));
  return std::nullopt;
}

bool is_missing_value(std::string_view field) {
  return std::ranges::any_of(names("", "-", "na", "n/a", "#n/a", "nan", "null", "none", "\\n"),
                             [&](std::string_view mark) { return is_same_word(field, mark); });
}

}  // namespace cellbed
