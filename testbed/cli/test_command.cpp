#include <algorithm>
#include <map>
#include <mutex>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "controller/equal_plan.h"
#include "model/util/text.h"
#include "testbed/cli/commands.h"
#include "testbed/cli/terminal.h"
#include "testbed/harness/fault_schedule.h"
#include "testbed/harness/parallel.h"
#include "testbed/harness/trial.h"
#include "testbed/launcher/live_run.h"
#include "testbed/report/format.h"
#include "testbed/report/junit.h"
#include "testbed/report/run_folder.h"
#include "testbed/report/summary.h"
#include "testbed/run/simulation.h"

namespace cellbed {
namespace {

namespace fs = std::filesystem;

// A live run takes its full time, and need not fail the same way twice.
constexpr std::size_t kMostLiveShrinkRuns = 10;
constexpr std::size_t kMostSimulatedShrinkRuns = 1000;
constexpr std::size_t kMostSeedsNamed = 10;

class Campaign {
 public:
  explicit Campaign(const Request& request)
      : request_(request),
        source_(request.scenario_source()),
        loaded_(load_scenario(source_)),
        plan_(make_equal_plan(loaded_).carriers),
        is_live_(request.is_live_test || !request.live.station_command.empty()) {
    if (is_live_) check_can_run_live(loaded_, request.live);
    print_notes(loaded_);
    catch_interrupts();
    folder_ = create_run_folder(request.out);
    write_scenario(folder_, loaded_);
    write_junit();  // A path that cannot be written should not wait until the end.
  }

  ExitStatus run() {
    {
      ProgressLine progress;
      // A live run has a process for each node, and those take all the cores.
      run_in_parallel(request_.seeds, is_live_ ? 1 : core_count(), [&](std::size_t index) {
        return run_seed(loaded_.scenario.run.seed + index, progress);
      });
      if (!failures_.empty()) shrink_first_failure(progress);
    }
    report();
    if (!failures_.empty()) return kRuleBroken;
    if (!error_.empty()) throw std::runtime_error(error_);
    return is_interrupted() ? kNotCarriedOut : kFine;
  }

 private:
  /// Returns whether to go on to other seeds.
  bool run_seed(std::uint64_t seed, ProgressLine& progress) {
    const Stopwatch stopwatch;
    const Trial trial{seed, draw_fault_schedule(loaded_.scenario, seed),
                      loaded_.scenario.run.duration};
    const auto show = [&] {
      progress.show([&] {
        const std::scoped_lock lock(mutex_);
        return fmt::format("{} of {} done, {} failed", cases_.size(),
                           counted(request_.seeds, "run"), failures_.size());
      });
    };
    JunitCase result{fmt::format("seed {}", seed)};
    Verdict verdict;
    try {
      verdict = run_trial(trial, fmt::format("seed-{}", seed), show);
    } catch (const std::exception& error) {
      verdict.holes.emplace_back(error.what());
    }
    if (is_interrupted() && verdict.violation_count == 0) return false;

    const std::scoped_lock lock(mutex_);
    result.took = stopwatch.elapsed();
    if (verdict.violation_count > 0) {
      failures_[seed] = {trial, verdict};
    } else if (!verdict.holes.empty()) {
      error_ = fmt::format("seed {} has no verdict: {}", seed, verdict.holes.front());
      result = {result.name, result.took, JunitCase::Result::error, "no verdict", error_};
    }
    cases_[seed] = std::move(result);
    return error_.empty();
  }

  Verdict run_trial(const Trial& trial, const std::string& folder_name,
                    const std::function<void()>& show_progress) const {
    ScenarioSource source = source_;
    for (const std::string& assignment : trial.assignments())
      source.overrides.push_back({assignment});
    const LoadedScenario loaded = load_scenario(source);
    const Watcher until_broken = [&](const Observer& observer) {
      show_progress();
      return observer.checker.verdict().violation_count == 0 && !is_interrupted();
    };
    if (!is_live_) return simulate(loaded.scenario, plan_, until_broken).verdict;

    const fs::path folder = create_run_folder(folder_ / folder_name);
    write_scenario(folder, loaded);
    Verdict verdict = run_live(loaded.scenario, folder, request_.live, until_broken).verdict;
    write_diagrams(verdict, folder);
    if (verdict.exit_status() == kFine) fs::remove_all(folder);
    return verdict;
  }

  void shrink_first_failure(ProgressLine& progress) {
    Failure& first = failures_.begin()->second;
    faults_before_shrinking_ = first.trial.faults.size();
    std::size_t runs = 0;
    first = shrink(first, [&](const Trial& trial) -> std::optional<Verdict> {
      if (is_interrupted() || ++runs > (is_live_ ? kMostLiveShrinkRuns : kMostSimulatedShrinkRuns))
        return std::nullopt;
      const auto show = [&] {
        progress.show([&] {
          return fmt::format("shrinking seed {}: run {}, with {}", trial.seed, runs,
                             counted(trial.faults.size(), "fault"));
        });
      };
      try {
        return run_trial(trial, fmt::format("seed-{}-shrunk-{}", trial.seed, runs), show);
      } catch (const std::runtime_error&) {
        return Verdict{};  // It fails, but not in the way that we are after.
      }
    });
    write_diagrams(first.verdict, folder_);
  }

  std::string replay_command(const Trial& trial) const {
    std::vector<std::string> words{request_.program, is_live_ ? "run" : "sim",
                                   folder_ / kScenarioFile};
    for (const std::string& flag : request_.live_flags()) words.push_back(flag);
    for (const std::string& assignment : trial.assignments())
      words.insert(words.end(), {"--set", assignment});
    return shell_line(words);
  }

  std::string describe_failures() const {
    if (failures_.empty()) return "";
    const auto& [seed, first] = *failures_.begin();
    std::string text =
        fmt::format("\nSeed {} fails with {} of its {}.\n{}\nReplay it:\n  {}\n", seed,
                    first.trial.faults.size(), counted(faults_before_shrinking_, "fault"),
                    details(first.verdict, folder_), replay_command(first.trial));
    std::vector<TableRow> others;
    for (auto other = std::next(failures_.begin());
         other != failures_.end() && others.size() < kMostSeedsNamed; ++other) {
      others.push_back({fmt::format("seed {}", other->first),
                        headline(other->second.verdict.violations.front())});
    }
    return others.empty() ? text
                          : fmt::format("{}\nOther failures ({} has them all):\n{}", text,
                                        kSummaryFile, table(others));
  }

  void report() {
    Json failures = Json::array();
    for (const auto& [seed, failure] : failures_) {
      const std::string replay = replay_command(failure.trial);
      const std::string message = headline(failure.verdict.violations.front());
      JunitCase& result = cases_.at(seed);
      result = {result.name, result.took, JunitCase::Result::failed, message,
                fmt::format("{}\nReplay it: {}", message, replay)};
      add_fields(failure.verdict, failures.emplace_back(Json{{"seed", seed}, {"replay", replay}}));
    }
    std::vector<std::string> flags = request_.live_flags();
    if (is_live_) flags.emplace_back("--live");
    flags.insert(flags.end(), {"--seeds", std::to_string(request_.seeds)});
    const std::size_t unknown = std::ranges::count(
        cases_, JunitCase::Result::error, [](const auto& entry) { return entry.second.result; });
    const std::string text = fmt::format(
        "{}: {} under random faults, {} {}\n\n{} passed, {} failed{}\n{}",
        describe(loaded_.scenario), counted(cases_.size(), is_live_ ? "live run" : "simulated run"),
        is_interrupted() ? "interrupted after" : "in", rounded(stopwatch_.elapsed()),
        cases_.size() - failures_.size() - unknown, failures_.size(),
        unknown > 0 ? fmt::format(", {} with no verdict", unknown) : "", describe_failures());
    request_.conclude(folder_, "test", flags, text,
                      {{"runs", cases_.size()},
                       {"failed", failures_.size()},
                       {"unknown", unknown},
                       {"failures", failures},
                       {"interrupted", is_interrupted()},
                       {"wall_seconds", to_seconds(stopwatch_.elapsed())}});
    write_junit();
  }

  void write_junit() const {
    if (request_.junit.empty()) return;
    std::vector<JunitCase> cases;
    cases.reserve(cases_.size());
    for (const auto& [seed, result] : cases_) cases.push_back(result);
    write_file(request_.junit, junit_xml(fs::path(source_.name).stem(), cases));
  }

  const Request& request_;
  ScenarioSource source_;
  LoadedScenario loaded_;
  Plan plan_;
  bool is_live_;
  fs::path folder_;
  Stopwatch stopwatch_;

  std::mutex mutex_;
  std::map<std::uint64_t, JunitCase> cases_;  ///< By seed.
  std::map<std::uint64_t, Failure> failures_;
  std::string error_;
  std::size_t faults_before_shrinking_ = 0;
};

}  // namespace

ExitStatus test_command(const Request& request) { return Campaign(request).run(); }

}  // namespace cellbed
