#include "model/input/load_table.h"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "model/input/csv_table.h"
#include "model/input/decimal_mark.h"
#include "model/input/units.h"
#include "model/limits.h"
#include "model/util/text.h"

namespace cellbed {
namespace {

constexpr auto kTimeWords = names("time", "timestamp", "datetime", "hour", "start");
constexpr auto kDateWords = names("date", "day");
constexpr auto kHourWords = names("hour", "hours");
constexpr auto kCellWords =
    names("cell", "site", "station", "bs", "sector", "square", "cluster", "id", "name");
constexpr auto kLoadWords = names("erlangs", "erlang", "load", "value");

bool is_a_time(const std::string& text) {
  return parse_timestamp(text, DateOrder::day_first) ||
         parse_timestamp(text, DateOrder::month_first) ||
         (!parse_number(text) && parse_duration(text));
}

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
      if (table.header().size() < 2) return false;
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
    refuse(0,
           given_.time.empty()
               ? "no header has a column of times below it; name one with traffic.columns.time"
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
    if (const auto dates = table_.columns_like(kDateWords); dates.size() == 1 && dates[0] != time_)
      std::erase(rest, date_.emplace(dates[0]));
    counts_hours_ = std::ranges::count(table_.columns_like(kHourWords), *time_) > 0;
    if (!is_long(rest)) {
      result_.columns = fmt::format("a column for each cell, beside {}", heading(*time_));
      for (const std::size_t column : rest) {
        has_only_words(column) ? void(result_.columns += " and " + heading(column))
                               : loads_.push_back(column);
      }
      return;
    }
    choose_long_columns(rest);
  }

  bool has_numbers(std::size_t column) const {
    return table_.has_row_soon(
        [&](const CsvTable& row) { return DecimalMark::could_be_a_number(row.field(column)); });
  }

  /// Such as one for remarks.
  bool has_only_words(std::size_t column) const {
    bool has_words = false;
    for (CsvTable row = table_.quietly(); row.next();) {
      if (DecimalMark::could_be_a_number(row.field(column))) return false;
      has_words = has_words || !is_missing_value(row.field(column));
    }
    return has_words;
  }

  /// A row for each cell at each time.
  bool is_long(const std::vector<std::size_t>& others) const {
    if (!given_.cell.empty() || !given_.load.empty()) return true;
    const std::vector<std::size_t> cells = table_.columns_like(kCellWords);
    if (others.size() == 2 && cells.size() == 1 && (table_.columns_like(kLoadWords).size() == 1 || !has_numbers(cells[0]))) return true;
    Dictionary seen;
    std::size_t rows = 0;
    for (CsvTable row = table_.quietly(); row.next() && rows < 2 * seen.texts.size() + 2; ++rows)
      seen.place_of(time_in(row), 0);
    
    // The hour that repeats when the clocks go back is not enough.
    return  2 * rows >= 3 * seen.texts.size();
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
      text = date_ ? fmt::format("{}:00", *hours) : text + "h";
    const auto alone = date_ ? parse_timestamp(text, DateOrder::day_first) : std::nullopt;
    return alone && !alone->has_date ? row.field(*date_) + " " + text : text;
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

  /// Up to the first that it cannot read.
  std::vector<Timestamp> parse_times(DateOrder order) const {
    std::vector<Timestamp> stamps;
    for (const std::string& text : times_.texts) {
      std::optional<Timestamp> stamp = parse_timestamp(text, order);
      if (const auto since_start = parse_duration(text); !stamp && since_start)
        stamp = {*since_start};
      if (!stamp) break;
      stamps.push_back(*stamp);
    }
    return stamps;
  }

  void read_times(bool needs_true_dates) {
    result_.dates = given_.dates.value_or(DateOrder::day_first);
    std::vector<Timestamp>& times = result_.times = parse_times(result_.dates);
    std::vector<Timestamp> other = given_.dates ? times : parse_times(DateOrder::month_first);
    if (other.size() > times.size()) {
      result_.dates = DateOrder::month_first;
      times = other;
    }
    if (const std::size_t bad = times.size(); bad < times_.texts.size()) {
      refuse(times_.lines[bad],
             fmt::format("expected a time such as 2030-01-31 23:00, 23:00 or 23h, not {}",
                         in_quotes(times_.texts[bad])));
    }
    for (std::size_t i = 0; i < times.size(); ++i) {
      const auto since_first = [&](const std::vector<Timestamp>& all) {
        return all[i].local - (needs_true_dates ? Time{} : all[0].local);
      };
      if (other.size() == times.size() && since_first(other) != since_first(times))
        refuse(times_.lines[i], fmt::format("{} could have the day or the month first; set "
                                            "traffic.dates to day-first or month-first",
                                            in_quotes(times_.texts[i])));
      if (times[i].has_date != times[0].has_date ||
          times[i].offset.has_value() != times[0].offset.has_value())
        refuse(times_.lines[i],
               fmt::format(
                   "{} and {} cannot be compared; give all times a date and an offset, or none",
                   in_quotes(times_.texts[i]), in_quotes(times_.texts[0])));
    }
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
  std::optional<std::size_t> date_;  ///< If it is apart from the time of day.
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
