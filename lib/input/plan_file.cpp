#include "input/plan_file.h"

#include <algorithm>
#include <map>

#include <absl/strings/str_split.h>
#include <fmt/format.h>

#include "base/text.h"
#include "input/csv_table.h"
#include "input/problems.h"
#include "input/text_file.h"
#include "model/regions.h"

namespace cellbed {
namespace {

class PlanReader {
 public:
  PlanReader(const std::filesystem::path& path, const Scenario& scenario)
      : source_(path.string()), text_(read_text_file(path)), scenario_(scenario) {}

  Plan read(std::optional<std::size_t> period) {
    auto table = CsvTable::find(text_, names("cell", "carriers"), source_, problems_);
    if (!table) fail("it is not a plan: no header names one column cell and one column carriers");
    while (table->next()) read_row(*table);
    problems_.throw_if_any();
    if (periods_.empty()) fail("it has no rows");
    const auto chosen = period ? periods_.find(*period) : std::prev(periods_.end());
    if (chosen == periods_.end())
      fail(fmt::format("it has no period {}; its last is {}", *period, periods_.rbegin()->first));
    Plan plan = whole_plan(chosen->first, chosen->second);
    check_conflicts(plan, chosen->second);
    check_separations(plan, chosen->second);
    problems_.throw_if_any();
    return plan;
  }

 private:
  struct Row {
    int line = 0;
    std::vector<Carrier> carriers;
  };
  using Rows = std::map<CellId, Row>;

  void read_row(const CsvTable& row) {
    if (const std::string version = row.text("version", "1");
        parse_number(version) != kPlanFileVersion) {
      row.complain(fmt::format("this cellbed reads plans of version {}, not {}", kPlanFileVersion,
                               in_quotes(version)));
      return;
    }
    const auto period = row.ordinal(row.text("period", "1"), "a period", limits::kPeriods);
    const auto cell = row.ordinal(row.text("cell"), "a cell", scenario_.network.size());
    if (!period || !cell) return;
    const auto [entry, is_new] =
        periods_[*period].try_emplace(static_cast<CellId>(*cell), Row{row.line()});
    if (!is_new)
      row.complain(fmt::format("cell {} has a row already, on line {}", *cell, entry->second.line));

    const Spectrum& spectrum = scenario_.spectrum;
    std::vector<Carrier>& carriers = entry->second.carriers;
    const std::string list = row.text("carriers");
    for (const auto word : absl::StrSplit(list, absl::ByAnyChar(" \t,;"), absl::SkipEmpty())) {
      const auto carrier =
          row.ordinal(std::string(word), fmt::format("a carrier of cell {}", *cell),
                      spectrum.has_regions ? spectrum.all_carriers() : spectrum.carriers);
      if (carrier) carriers.push_back(static_cast<Carrier>(*carrier));
    }
    std::ranges::sort(carriers);
    if (const auto twin = std::ranges::adjacent_find(carriers); is_new && twin != carriers.end())
      row.complain(fmt::format("cell {} has carrier {} twice", *cell, *twin));
  }

  Plan whole_plan(std::size_t period, const Rows& rows) {
    Plan plan;
    std::vector<CellId> missing;
    for (const CellId cell : IdRange<CellId>{scenario_.network.size()}) {
      const auto row = rows.find(cell);
      row == rows.end() ? missing.push_back(cell) : plan.push_back(row->second.carriers);
    }
    if (!missing.empty())
      fail(fmt::format("period {} has no row for {}", period, name_cells(missing)));
    return plan;
  }

  void check_conflicts(const Plan& of_stations, const Rows& rows) {
    const Regions regions(scenario_);
    const Plan plan = regions.from_stations(of_stations);
    Scenario layer = shared_layer(scenario_);
    for (ConflictSet& set : layer.network.conflicts) {
      const auto shared = std::ranges::find_if(plan[index_of(set.front())], [&](Carrier carrier) {
        return std::ranges::all_of(set, [&](CellId region) {
          return std::ranges::binary_search(plan[index_of(region)], carrier);
        });
      });
      if (shared == plan[index_of(set.front())].end()) continue;
      for (CellId& region : set) region = regions.cell_of(region);
      complain(rows.at(set.back()).line,
               fmt::format("{} conflict, and cannot share carrier {}", name_cells(set), *shared));
    }
  }

  void check_separations(const Plan& plan, const Rows& rows) {
    for (const auto& [first, second, gap] : scenario_.network.separations) {
      const std::vector<Carrier>& others = plan[index_of(second)];
      for (const Carrier carrier : plan[index_of(first)]) {
        const Carrier lowest{first == second
                                 ? number(carrier) + 1
                                 : number(carrier) - std::min(number(carrier), gap - 1)};
        const auto near = std::ranges::lower_bound(others, lowest);
        if (near == others.end() || number(*near) >= number(carrier) + gap) continue;
        complain(rows.at(second).line,
                 fmt::format("carrier {} of cell {} and carrier {} of cell {} must be {} apart",
                             carrier, first, *near, second, gap));
        break;
      }
    }
  }

  void complain(int line, const std::string& message) {
    problems_.add({source_, line}, "", message);
  }

  [[noreturn]] void fail(const std::string& message) {
    complain(0, message);
    throw problems_.error();
  }

  std::string source_;
  std::string text_;
  const Scenario& scenario_;
  Problems problems_;

  std::map<std::size_t, Rows> periods_;
};

}  // namespace

std::string plan_csv(std::span<const Plan> plans) {
  std::string text = "version,period,cell,carriers\n";
  for (std::size_t period = 0; period < plans.size(); ++period) {
    for (std::size_t cell = 0; cell < plans[period].size(); ++cell) {
      text += fmt::format("{},{},{},{}\n", kPlanFileVersion, period + 1, cell + 1,
                          fmt::join(plans[period][cell], " "));
    }
  }
  return text;
}

Plan read_plan_file(const std::filesystem::path& path, const Scenario& scenario,
                    std::optional<std::size_t> period) {
  return PlanReader(path, scenario).read(period);
}

}  // namespace cellbed
