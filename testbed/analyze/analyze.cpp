#include "testbed/analyze/analyze.h"

#include <atomic>
#include <map>

#include <fmt/format.h>

#include "base/parallel.h"
#include "base/stopwatch.h"
#include "base/text.h"
#include "testbed/analyze/models.h"
#include "testbed/render/format.h"
#include "testbed/run_folder/run_folder.h"

namespace cellbed {
namespace {

struct Attempt {
  Finding finding;  ///< With no value, its text is the reason.
  bool applies = true;
};

Attempt attempt(const TheoryModel& model, const Subject& subject) {
  try {
    return {model.compute(subject)};
  } catch (const OutOfReach& reason) {
    return {{nullptr, fmt::format("out of reach: {}", reason.what())}};
  } catch (const DoesNotApply& reason) {
    return {{nullptr, fmt::format("does not apply: {}", reason.what())}, false};
  }
}

using Attempts = std::map<const TheoryModel*, Attempt>;

Attempts attempt_all(const Invocation& invocation, const Subject& subject) {
  Attempts attempts;
  std::vector<const TheoryModel*> models;
  for (const TheorySection& section : theory_sections()) {
    for (const TheoryModel& model : section.models) attempts[models.emplace_back(&model)];
  }
  ProgressLine progress(invocation.console);
  run_in_parallel(models.size(), core_count(), [&](std::size_t i) {
    progress.show(
        [&] { return fmt::format("model {} of {}: {}", i + 1, models.size(), models[i]->key); });
    attempts.at(models[i]) = attempt(*models[i], subject);
    return true;
  });
  return attempts;
}

std::string describe(const TheorySection& section, const Attempts& attempts) {
  std::vector<TableRow> rows;
  std::string last_reason;
  for (const TheoryModel& model : section.models) {
    const auto& [finding, applies] = attempts.at(&model);
    if (!applies || model.label == nullptr) continue;
    rows.push_back({model.label, finding.text == last_reason ? "likewise" : finding.text});
    last_reason = finding.value.is_null() ? finding.text : "";
  }
  return rows.empty() ? "" : fmt::format("\n{}\n{}", section.title, table(rows));
}

}  // namespace

ExitStatus analyze_scenario(const Invocation& invocation, const ScenarioSource& source,
                            const AnalysisOptions& options) {
  const LoadedScenario loaded = load_scenario(source);
  const Subject subject(loaded, options);
  const std::filesystem::path folder =
      invocation.out.empty() ? "" : create_run_folder(invocation.out);
  const Stopwatch stopwatch;
  const Attempts attempts = attempt_all(invocation, subject);

  const Scenario& scenario = subject.scenario();
  std::string text = fmt::format("{}, {:g} Erlangs in all: analyzed in {}\n",
                                 counted(scenario.network.size(), "cell"),
                                 scenario.traffic.total_erlangs(), rounded(stopwatch.elapsed()));
  Json json;
  Json reasons = Json::object();
  for (const TheorySection& section : theory_sections()) {
    text += describe(section, attempts);
    for (const TheoryModel& model : section.models) {
      const Finding& finding = attempts.at(&model).finding;
      json[model.key] = finding.value;
      if (finding.value.is_null()) reasons[model.key] = finding.text;
    }
  }
  invocation.tell_notes(subject.notes());
  json.update({{"reasons", reasons},
               {"notes", subject.notes()},
               {"wall_seconds", to_seconds(stopwatch.elapsed())}});
  if (folder.empty()) {
    invocation.console.show_result(text, json);
    return kFine;
  }
  std::vector<std::string> flags{"--blocking", fmt::to_string(options.target),
                                 "--sir",      fmt::to_string(options.sir_db),
                                 "--effort",   fmt::to_string(options.effort)};
  if (options.period) flags.insert(flags.end(), {"--period", fmt::to_string(*options.period)});
  write_scenario(folder, loaded);
  invocation.write_command(folder, "analyze", flags);
  invocation.conclude(folder, "analyze", text, json);
  return kFine;
}

}  // namespace cellbed
