#include "input/traffic_file.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include "base/limits.h"
#include "base/text.h"
#include "input/load_table.h"
#include "input/units.h"

namespace cellbed {

/// `traffic.missing`.
enum class Missing { interpolate, zero, refuse };
template <>
inline constexpr auto kNames<Missing> = names("interpolate", "zero", "refuse");

namespace {

using namespace std::chrono_literals;

constexpr double kNoReading = -1;

LoadColumns read_load_columns(Section& traffic) {
  Section section(traffic.optional("columns"), {"time", "cell", "load"});
  const auto column = [&](const char* key) {
    return section.optional(key).text("a column's name").value_or("");
  };
  return {column("time"), column("cell"), column("load"),
          traffic.optional("dates").one_of<DateOrder>(), traffic.optional("cells").is_given()};
}

/// The number that a name is or ends in, as in "7" and "cell 7". -1 if there is none.
double number_in(const std::string& name) {
  const std::string lower = absl::AsciiStrToLower(name);
  return parse_number(lower.starts_with("cell")
                          ? lower.substr(std::min(lower.size(), lower.find_first_not_of(" _-", 4)))
                          : lower)
      .value_or(-1);
}

/// Turns a table's readings into periods. Its functions throw InputError.
class PeriodMaker {
 public:
  PeriodMaker(Section& traffic, LoadTable table, std::string source, std::size_t cells,
              std::span<const SiteLabels> labels)
      : traffic_(traffic),
        table_(std::move(table)),
        source_(std::move(source)),
        cells_(cells),
        labels_(labels) {}

  TrafficFile make() {
    match_cells();
    lay_out_periods();
    enter_readings();
    fill_gaps();
    scale_to_peak();
    result_.notes.insert(
        result_.notes.begin(),
        fmt::format("loads come from {}: {}, the first of {}", table_.columns,
                    counted(periods_.size(), "period"), to_string(periods_[0].duration)));
    result_.periods = std::move(periods_);
    return std::move(result_);
  }

 private:
  void match_cells() {
    const std::vector<std::string>& names = table_.names;
    cells_of_.resize(names.size());
    if (const Field listed = traffic_.optional("cells"); listed.is_given())
      return match_listed_cells(listed);
    if (match_sites_by(&SiteLabels::name) || match_sites_by(&SiteLabels::id)) return;
    std::vector<std::size_t> numbers;
    const bool counts_from_zero = names.size() > 1 && std::ranges::count(names, 0.0, number_in) > 0;
    for (const std::string& name : names) {
      const double value = number_in(name) + (counts_from_zero ? 1 : 0);
      numbers.push_back(value >= 1 && value <= limits::kCells && value == std::floor(value)
                            ? static_cast<std::size_t>(value)
                            : 0);
    }
    const bool are_numbers =
        std::ranges::all_of(numbers, [&](std::size_t cell) { return cell >= 1 && cell <= cells_; });
    if (!are_numbers && names.size() == 1) {
      for (std::size_t cell = 0; cell < cells_; ++cell) cells_of_[0].push_back(cell);
      result_.notes.emplace_back("traffic.file has one series of loads, so every cell gets it");
      return;
    }
    if (!are_numbers && names.size() != cells_) {
      refuse(0,
             fmt::format("it has loads for {}, from {} on, and the network has {}; list the ones "
                         "to take, in cell order, in traffic.cells",
                         counted(names.size(), "cell"), in_quotes(names[0]), with_commas(cells_)));
    }
    for (std::size_t i = 0; i < names.size(); ++i)
      cells_of_[i] = {are_numbers ? numbers[i] - 1 : i};
    if (!are_numbers)
      result_.notes.push_back(fmt::format(
          "cells follow the order of traffic.file, from {} to {}; traffic.cells would give another",
          in_quotes(names.front()), in_quotes(names.back())));
  }

  /// Only if each name is that of one site.
  bool match_sites_by(std::string SiteLabels::*label) {
    std::multimap<std::string_view, std::size_t> sites;
    for (std::size_t i = 0; i < labels_.size(); ++i) {
      const std::string_view text = labels_[i].*label;
      sites.emplace(text.substr(text.starts_with('\'') ? 1 : 0), i);  // As csv_field guards it.
    }
    if (!std::ranges::all_of(table_.names,
                             [&](const std::string& name) { return sites.count(name) == 1; }))
      return false;
    for (std::size_t i = 0; i < table_.names.size(); ++i)
      cells_of_[i] = {sites.find(table_.names[i])->second};
    result_.notes.emplace_back("the loads of traffic.file go to the sites of the same names");
    return true;
  }

  void match_listed_cells(const Field& listed) {
    const std::vector<Field> items = listed.items();
    if (items.size() != cells_)
      refuse(0, fmt::format("traffic.cells has {} for {}", counted(items.size(), "name"),
                            counted(cells_, "cell")));
    std::map<std::string, std::size_t> places;
    for (std::size_t i = 0; i < table_.names.size(); ++i) places[table_.names[i]] = i;
    for (std::size_t cell = 0; cell < cells_; ++cell) {
      const std::string name = items[cell].text("a name in the file").value_or("");
      if (!places.contains(name))
        refuse(0, fmt::format("it has no cell {}, as traffic.cells says; its first is {}",
                              in_quotes(name), in_quotes(table_.names[0])));
      cells_of_[places[name]].push_back(cell);
    }
    if (const std::size_t unused = std::ranges::count(cells_of_, std::vector<std::size_t>{});
        unused > 0)
      result_.notes.push_back(
          fmt::format("traffic.cells leaves out {} of the file", counted(unused, "cell")));
  }

  /// One with no offset is on the file's own clock.
  std::optional<Timestamp> bound(const char* key) const {
    const auto text = traffic_.optional(key).text("a time");
    if (!text) return std::nullopt;
    auto stamp = parse_timestamp(*text, table_.dates);
    if (const auto since_start = parse_duration(*text); !stamp && since_start)
      stamp = {*since_start};
    if (stamp && stamp->has_date == table_.times[0].has_date) return stamp;
    refuse(0, fmt::format("traffic.{} must be a time {} a date, like those of the file, not {}",
                          key, table_.times[0].has_date ? "with" : "without", in_quotes(*text)));
  }

  void lay_out_periods() {
    const auto from = bound("from");
    const auto to = bound("to");
    const auto is_before = [](const Timestamp& time, const Timestamp& edge) {
      return edge.offset ? time.utc() < edge.utc() : time.local < edge.local;
    };
    for (const Timestamp& time : table_.times) {
      if (!(from && is_before(time, *from)) && (!to || is_before(time, *to)))
        starts_.push_back(time.utc());
    }
    std::ranges::sort(starts_);
    starts_.erase(std::unique(starts_.begin(), starts_.end()), starts_.end());
    if (starts_.empty()) refuse(0, "none of its times is between traffic.from and traffic.to");

    Duration step = starts_.size() == 1 ? Duration(1h) : kNever;
    for (std::size_t i = 1; i < starts_.size(); ++i)
      step = std::min(step, starts_[i] - starts_[i - 1]);
    const Duration span = starts_.back() - starts_.front();
    const bool is_regular =
        std::ranges::all_of(starts_, [&](Time start) { return (start - starts_[0]) % step == 0s; });
    const std::size_t count = is_regular ? span / step + 1 : starts_.size();
    if (count > limits::kPeriods || count * cells_ > limits::kCellsTimesPeriods || step < 1s ||
        span > 24h * 3660) {
      refuse(0, fmt::format(
                    "its times make {}, the shortest of {}; the limits are {} of a second or more, "
                    "and {} for periods times cells. Choose some with traffic.from and traffic.to",
                    counted(count, "period"), to_string(step), with_commas(limits::kPeriods),
                    with_commas(limits::kCellsTimesPeriods)));
    }
    if (is_regular) {
      starts_.resize(count);
      for (std::size_t i = 1; i < count; ++i) starts_[i] = starts_[i - 1] + step;
    }
    for (std::size_t i = 0; i < count; ++i) {
      // The last is as long as the one before.
      if (i + 1 < count) step = starts_[i + 1] - starts_[i];
      periods_.push_back({starts_[i] - starts_[0], step, {}, Loads(cells_, kNoReading)});
    }
  }

  void enter_readings() {
    for (const auto& [time, series, load, line] : table_.readings) {
      const auto start = std::ranges::lower_bound(starts_, table_.times[time].utc());
      if (start == starts_.end() || *start != table_.times[time].utc()) continue;
      for (const std::size_t cell : cells_of_[series]) {
        if (std::exchange(periods_[start - starts_.begin()].erlangs[cell], load) != kNoReading)
          refuse(line, fmt::format("{} has a load for this time already; keep one row for each, "
                                   "and where clocks go back give the times offsets",
                                   in_quotes(table_.names[series])));
      }
    }
  }

  void fill_gaps() {
    const Missing missing = traffic_.optional("missing").one_of<Missing>().value_or(Missing{});
    std::size_t gaps = 0;
    std::vector<CellId> silent;
    for (std::size_t cell = 0; cell < cells_; ++cell) {
      std::vector<std::size_t> known;
      for (std::size_t i = 0; i < periods_.size(); ++i) {
        if (periods_[i].erlangs[cell] != kNoReading) known.push_back(i);
      }
      if (known.empty()) silent.push_back(id_at<CellId>(cell));
      for (std::size_t i = 0; i < periods_.size(); ++i) {
        double& load = periods_[i].erlangs[cell];
        if (load != kNoReading) continue;
        if (missing == Missing::refuse)
          refuse(0, fmt::format(
                        "cell {} has no load {} after the start, and traffic.missing is refuse",
                        cell + 1, to_string(periods_[i].start)));
        load = missing == Missing::zero || known.empty() ? 0 : between_readings(cell, known, i);
        ++gaps;
      }
    }
    if (gaps > 0)
      result_.notes.push_back(
          fmt::format("{} of {} are missing, and {} (traffic.missing)", with_commas(gaps),
                      counted(cells_ * periods_.size(), "load"),
                      missing == Missing::zero ? "count as zero" : "are interpolated"));
    if (!silent.empty())
      result_.notes.push_back(fmt::format(
          "traffic.file has no load at all for {}, so no call begins there", name_cells(silent)));
  }

  /// Before the first and after the last, the nearest.
  double between_readings(std::size_t cell, const std::vector<std::size_t>& known,
                          std::size_t period) const {
    const auto next = std::ranges::upper_bound(known, period);
    const Period& before = periods_[next == known.begin() ? *next : next[-1]];
    const Period& after = periods_[next == known.end() ? next[-1] : *next];
    if (&before == &after) return before.erlangs[cell];
    return std::lerp(
        before.erlangs[cell], after.erlangs[cell],
        to_seconds(periods_[period].start - before.start) / to_seconds(after.start - before.start));
  }

  void scale_to_peak() {
    double most = 0;
    for (const Period& period : periods_) most = std::max(most, std::ranges::max(period.erlangs));
    const auto peak = traffic_.optional("peak").real(1e-6, limits::kErlangs);
    if (!peak && most > limits::kErlangs)
      refuse(0,
             fmt::format("a load of {:g} cannot be Erlangs; scale them with traffic.peak", most));
    if (!peak || most == 0) return;
    for (Period& period : periods_) {
      for (double& load : period.erlangs) load = *peak * (load / most);
    }
  }

  [[noreturn]] void refuse(int line, const std::string& message) const {
    Problems problems;
    problems.add({source_, line}, "", message);
    throw problems.error();
  }

  Section& traffic_;
  LoadTable table_;
  std::string source_;
  std::size_t cells_;
  std::span<const SiteLabels> labels_;
  std::vector<std::vector<std::size_t>> cells_of_;  ///< By the table's series.
  std::vector<Time> starts_;
  std::vector<Period> periods_;
  TrafficFile result_;
};

}  // namespace

TrafficFile read_traffic_file(Section& traffic, std::size_t cells,
                              std::span<const SiteLabels> labels, Problems& problems) {
  const LoadColumns columns = read_load_columns(traffic);
  std::optional<NamedFile> file = traffic.optional("file").file(traffic.optional("encoding"));
  if (!file) return {};
  try {
    const bool has_window =
        traffic.optional("from").is_given() || traffic.optional("to").is_given();
    TrafficFile result =
        PeriodMaker(traffic, read_load_table(file->text, columns, has_window, file->path),
                    file->path, cells, labels)
            .make();
    result.text = std::move(file->text);
    if (file->note) result.notes.push_back(*file->note);
    return result;
  } catch (const InputError& error) {
    problems.add_lines(error);
    return {};
  }
}

}  // namespace cellbed
