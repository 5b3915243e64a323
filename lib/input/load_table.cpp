#include "input/load_table.h"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "base/limits.h"
#include "base/text.h"
#include "input/csv_table.h"
#include "input/decimal_mark.h"
#include "input/time_column.h"

namespace cellbed {
namespace {

constexpr auto kTimeWords = names("time", "timestamp", "datetime", "hour", "start");
constexpr auto kDateWords = names("date", "day");
constexpr auto kHourWords = names("hour", "hours");
constexpr auto kCellWords =
    names("cell", "site", "station", "bs", "sector", "square", "cluster", "id", "name");
constexpr auto kMinuteWords = names("minute", "minutes", "min");
constexpr auto kRemarkWords = names("remark", "remarks", "note", "notes", "comment", "comments");
constexpr auto kLoadWords = names("erlangs", "erlang", "load", "value");

/// Numbers each different text as it first appears.
struct Dictionary {
  std::size_t place_of(const std::string& text, int line) {
    const auto [entry, is_new] = places.try_emplace(text, texts.size());
    if (is_new) {
      texts.push_back(text);
      lines.push_back(line);
    }
    return entry->second;
  }

  std::map<std::string, std::size_t> places;
  std::vector<std::string> texts;
  std::vector<int> lines;
};

class LoadTableReader {
 public:
  LoadTableReader(std::string_view text, const LoadColumns& columns, const std::string& source)
      : given_(columns), source_(source), table_(find_table(text)), marks_(table_.separator()) {}

  LoadTable read(bool needs_true_dates) {
    choose_columns();
    for (CsvTable rows = table_; rows.next();) {
      for (const std::size_t column : loads_) marks_.learn(rows.field(column));
    }
    problems_.throw_if_any();
    while (table_.next()) read_row();
    problems_.throw_if_any();
    if (result_.readings.empty()) refuse(0, "it has no loads");
    result_.names = names_.texts;
    read_times(needs_true_dates);
    return std::move(result_);
  }

 private:
  bool has_times_across(const CsvTable& table) const {
    return given_.time.empty() && table.header().size() > 2 && !is_a_time(table.header()[0]) &&
           std::all_of(table.header().begin() + 1, table.header().end(), is_a_time);
  }

  /// By its name, or else by what is in it.
  std::vector<std::size_t> time_columns(const CsvTable& table) const {
    if (!given_.time.empty()) return table.columns_named(given_.time);
    std::vector<std::size_t> found = table.columns_like(kTimeWords);
    if (found.empty()) found = table.columns_like(kDateWords);
    for (std::size_t column = 0;
         found.empty() && column < std::min<std::size_t>(table.header().size(), 20); ++column) {
      const auto has_one = [&](const CsvTable& row) { return is_a_time(row.field(column)); };
      if (!is_a_time(table.header()[column]) && table.has_row_soon(has_one))
        found.push_back(column);
    }
    return found;
  }

  CsvTable find_table(std::string_view text) {
    const auto is_header = [&](const CsvTable& table) {
      if (table.header().size() < 2 || is_a_time(table.header()[0])) return false;
      if (has_times_across(table)) return true;
      const std::vector<std::size_t> columns = time_columns(table);
      if (columns.empty() || is_a_time(table.header()[columns[0]])) return false;
      const auto has_a_time = [&](const CsvTable& row) {
        return is_a_time(row.field(columns[0])) || parse_number(row.field(columns[0]));
      };
      // Below a title comes the header. Below that may come a row of units, which is then refused.
      CsvTable below = table.quietly();
      const bool is_full =
          std::ranges::count(table.header(), "") == 0 && !table.columns_like(kTimeWords).empty();
      return below.next() && (has_a_time(below) || (is_full && below.field(columns[0]).size() < 2 &&
                                                    below.next() && has_a_time(below)));
    };
    if (auto table = CsvTable::find(text, is_header, source_, problems_)) return std::move(*table);
    // Then the message can show the time that is not understood.
    const auto names_the_time = [&](const CsvTable& table) {
      return table.header().size() > 1 && !is_a_time(table.header()[0]) &&
             (given_.time.empty() ? table.columns_like(kTimeWords)
                                  : table.columns_named(given_.time))
                     .size() == 1;
    };
    if (auto table = CsvTable::find(text, names_the_time, source_, problems_))
      return std::move(*table);
    refuse(0,
           given_.time.empty()
               ? "no header has a column of times below it; add a header, or name the column with "
                 "traffic.columns.time"
               : fmt::format(
                     "no header has a column {} with times below it, as traffic.columns.time says",
                     in_quotes(given_.time)));
  }

  /// The one that a setting names, or else the only likely one.
  std::size_t one_of(std::vector<std::size_t> likely, const std::string& given,
                     const char* setting) {
    if (!given.empty()) likely = table_.columns_named(given);
    if (likely.size() == 1) return likely[0];
    refuse(table_.line(), fmt::format("choose the {0} with traffic.columns.{0} among {1}", setting,
                                      table_.list_columns()));
  }

  void choose_columns() {
    std::vector<std::size_t> rest;
    for (std::size_t column = 0; column < table_.header().size(); ++column) {
      if (!table_.header()[column].empty()) rest.push_back(column);  // The other is a row's number.
    }
    if (has_times_across(table_)) {
      cell_ = 0;
      std::erase(loads_ = rest, 0);
      result_.columns = "a row for each cell";
      return;
    }
    time_ = one_of(time_columns(table_), "", "time");
    std::erase(rest, *time_);
    choose_parts_of_the_time(rest);
    is_long(rest) ? choose_long_columns(rest) : choose_wide_columns(rest);
  }

  void choose_parts_of_the_time(std::vector<std::size_t>& rest) {
    if (table_.has("year") && table_.has("month") && table_.has("day")) {
      for (const char* part : {"year", "month", "day"})
        date_.push_back(table_.columns_named(part)[0]);
    } else if (const auto dates = table_.columns_like(kDateWords);
               dates.size() == 1 && dates[0] != time_) {
      date_ = dates;
    }
    for (const std::size_t column : date_) std::erase(rest, column);
    counts_hours_ = std::ranges::count(table_.columns_like(kHourWords), *time_) > 0;
    if (const auto minutes = table_.columns_like(kMinuteWords);
        counts_hours_ && minutes.size() == 1 && words_in(table_.header()[minutes[0]]).size() == 1)
      std::erase(rest, minute_.emplace(minutes[0]));
  }

  void choose_wide_columns(const std::vector<std::size_t>& rest) {
    result_.columns = fmt::format("a column for each cell, by {}", heading(*time_));
    for (const std::size_t column : rest) {
      has_remarks(column) ? void(result_.columns += fmt::format(", but not {}", heading(column)))
                          : loads_.push_back(column);
    }
    if (const auto named = table_.columns_like(kLoadWords);
        named.size() == 1 && loads_.size() > 1 && !given_.lists_cells)
      refuse(table_.line(), fmt::format("{} could be the one load among other figures, or one cell "
                                        "among others; set traffic.columns.load, or traffic.cells",
                                        heading(named[0])));
  }

  bool has_numbers(std::size_t column) const {
    return table_.has_row_soon(
        [&](const CsvTable& row) { return DecimalMark::could_be_a_number(row.field(column)); });
  }

  /// "2 Erl" and "#DIV/0!" are rather loads that went wrong.
  bool has_remarks(std::size_t column) const {
    const bool says_so = std::ranges::count(table_.columns_like(kRemarkWords), column) > 0;
    bool has_words = false;
    for (CsvTable row = table_.quietly(); row.next();) {
      const std::string& text = row.field(column);
      if (is_missing_value(text)) continue;
      if (!says_so &&
          (DecimalMark::could_be_a_number(text) || text.find_first_of("#0123456789") == 0))
        return false;
      has_words = true;
    }
    return has_words || says_so;
  }

  /// A row for each cell at each time.
  bool is_long(const std::vector<std::size_t>& others) const {
    if (!given_.cell.empty() || !given_.load.empty()) return true;
    const std::vector<std::size_t> cells = table_.columns_like(kCellWords);
    if (others.size() >= 2 && cells.size() == 1 &&
        (table_.columns_like(kLoadWords).size() == 1 || !has_numbers(cells[0])))
      return true;
    Dictionary seen;
    std::size_t rows = 0;
    for (CsvTable row = table_.quietly(); row.next() && rows < 2 * seen.texts.size() + 2; ++rows)
      seen.place_of(time_in(row), 0);

    // The hour that repeats when the clocks go back is not enough.
    return 2 * rows >= 3 * seen.texts.size();
  }

  void choose_long_columns(std::vector<std::size_t> rest) {
    std::vector<std::size_t> likely = table_.columns_like(kCellWords);
    if (likely.empty())
      std::ranges::copy_if(rest, std::back_inserter(likely),
                           [&](std::size_t column) { return !has_numbers(column); });
    if (!likely.empty() || !given_.cell.empty() || given_.load.empty())
      std::erase(rest, cell_.emplace(one_of(likely, given_.cell, "cell")));
    std::erase_if(rest, [&](std::size_t column) { return !has_numbers(column); });
    loads_ = {
        one_of(rest.size() == 1 ? rest : table_.columns_like(kLoadWords), given_.load, "load")};
    result_.columns = fmt::format("the column {}, by {}{}", heading(loads_[0]), heading(*time_),
                                  cell_ ? " and " + heading(*cell_) : "");
  }

  std::string heading(std::size_t column) const { return in_quotes(table_.header()[column]); }

  std::string time_in(const CsvTable& row) const {
    std::string text = row.field(*time_);
    if (const auto hours = parse_number(text); hours && counts_hours_ && *hours < 1e6)
      text = date_.empty() && !minute_
                 ? text + "h"
                 : fmt::format("{}:{:0>2}", *hours, minute_ ? row.field(*minute_) : "");
    if (date_.empty()) return text;
    const auto alone = parse_timestamp(text, DateOrder::day_first);
    if (alone ? alone->has_date : !is_a_time(text)) return text;
    std::vector<std::string> date;
    for (const std::size_t column : date_) date.push_back(row.field(column));
    return fmt::format("{} {}", fmt::join(date, "-"), text);
  }

  void read_row() {
    for (const std::size_t column : loads_) {
      const std::string& name = cell_ ? table_.field(*cell_) : table_.header()[column];
      if (name.empty()) return table_.complain("this row names no cell");
      const std::size_t series = names_.place_of(name, table_.line());
      const std::size_t time =
          times_.place_of(time_ ? time_in(table_) : table_.header()[column], table_.line());
      const std::string& text = table_.field(column);
      if (is_missing_value(text)) continue;
      const std::optional<double> load = marks_.parse(text);
      if (!load || *load < 0) {
        table_.complain(fmt::format(
            "{}: expected a load of 0 or more{}, not {}", heading(column),
            DecimalMark::could_be_a_number(text) && !load ? ", with no separator of thousands" : "",
            in_quotes(text)));
      } else if (result_.readings.size() == limits::kCellsTimesPeriods) {
        refuse(table_.line(), fmt::format("it has more than the limit of {} loads",
                                          with_commas(limits::kCellsTimesPeriods)));
      } else {
        result_.readings.push_back({time, series, *load, table_.line()});
      }
    }
  }

  void read_times(bool needs_true_dates) {
    TimeColumn column = read_time_column(times_.texts, given_.dates, needs_true_dates);
    if (column.mistake) refuse(times_.lines[column.mistake->place], column.mistake->message);
    result_.times = std::move(column.times);
    result_.dates = column.dates;
    if (column.passes_midnight) result_.columns += ", which run on past midnight";
  }

  [[noreturn]] void refuse(int line, const std::string& message) {
    problems_.add({source_, line}, "", message);
    throw problems_.error();
  }

  const LoadColumns& given_;
  const std::string& source_;
  Problems problems_;
  CsvTable table_;
  DecimalMark marks_;
  std::optional<std::size_t> time_;  ///< Empty if the times are in the header,
  std::optional<std::size_t> cell_;  ///< and this if the cells are.
  std::vector<std::size_t> date_;    ///< If it is apart from the time of day.
  std::optional<std::size_t> minute_;
  std::vector<std::size_t> loads_;
  bool counts_hours_ = false;
  Dictionary times_;
  Dictionary names_;
  LoadTable result_;
};

}  // namespace

LoadTable read_load_table(std::string_view text, const LoadColumns& columns, bool needs_true_dates,
                          const std::string& source) {
  return LoadTableReader(text, columns, source).read(needs_true_dates);
}

}  // namespace cellbed
