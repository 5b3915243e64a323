#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "model/exit_status.h"
#include "model/input/scenario_reader.h"
#include "runtime/live/inspector.h"
#include "testbed/deploy/deployment.h"
#include "testbed/launcher/live_options.h"
#include "testbed/report/verdict_report.h"
#include "testbed/theory/subject.h"

namespace cellbed {

/// Of `cellbed plan`. An empty name is the default.
struct PlanFlags {
  std::string method;
  std::string harmonise;
  std::string from;
  std::optional<std::size_t> from_period;
  std::optional<std::size_t> max_changes;
  double effort = 1;
  bool wants_fewest = false;
  std::optional<double> target;
};

/// Of `cellbed plans`.
struct OperatorFlags {
  bool replans = false;
  std::optional<std::uint32_t> show;
  std::optional<std::uint32_t> restore;
};

/// Of `cellbed observe`.
struct ObserveFlags {
  std::string nodes;
  std::string plan;
  std::string metrics;
  bool stays = false;
  bool is_insecure = false;
};

/// What the command line asks for.
struct Request {
  std::string program;  ///< As it was typed, for the commands that we print.
  std::string target;   ///< A scenario, a run folder, a paper or an address.
  std::vector<std::string> assignments;
  std::string out;
  bool wants_json = false;

  LiveOptions live;
  std::vector<std::string> varied;
  std::uint64_t seeds = 100;
  bool is_live_test = false;
  bool draws_policies = false;
  std::string junit;
  PlanFlags plan;
  OperatorFlags operation;
  AnalysisOptions analysis;
  bool is_quick = false;
  DeployOptions deploy;
  ObserveFlags observe;
  std::vector<std::string> folders;
  std::string tls;
  bool needs_ready = false;

  /// With no target, the built-in scenario.
  ScenarioSource scenario_source() const;

  Tls credentials() const;

  /// Of the node that the target is the address of.
  Inspector inspector() const;

  /// The flags that ask for `live` again.
  std::vector<std::string> live_flags() const;

  /// With --json the object goes to standard output, and the text to standard error.
  void print(const std::string& text, const Json& json) const;

  /// Writes command.txt: what repeats the run from the folder's own scenario.
  void write_command(const std::filesystem::path& folder, const std::string& verb,
                     const std::vector<std::string>& flags) const;

  /// Writes summary.json, and prints the result with the folder's name.
  void conclude(const std::filesystem::path& folder, const std::string& verb,
                const std::string& text, const Json& fields) const;
};

void print_notes(const LoadedScenario& loaded);

std::string describe_demands(const Network& network);
ExitStatus demands_command(const Request& request, const LoadedScenario& loaded);

ExitStatus run_command(const Request& request);
ExitStatus sim_command(const Request& request);
ExitStatus sweep_command(const Request& request);
ExitStatus test_command(const Request& request);
ExitStatus check_command(const Request& request);
ExitStatus plan_command(const Request& request);
ExitStatus plans_command(const Request& request);
ExitStatus analyze_command(const Request& request);
ExitStatus reproduce_command(const Request& request);
ExitStatus validate_command(const Request& request);
ExitStatus status_command(const Request& request);
ExitStatus finish_command(const Request& request);
ExitStatus compare_command(const Request& request);
ExitStatus deploy_command(const Request& request);
ExitStatus observe_command(const Request& request);

}  // namespace cellbed
