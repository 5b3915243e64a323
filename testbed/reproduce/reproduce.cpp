#include "testbed/reproduce/reproduce.h"

#include <algorithm>
#include <atomic>

#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include "base/parallel.h"
#include "base/stopwatch.h"
#include "base/text.h"
#include "base/write_file.h"
#include "testbed/render/format.h"
#include "testbed/reproduce/results.h"
#include "testbed/run_folder/run_folder.h"

namespace cellbed {
namespace {

constexpr double kQuickShare = 0.1;

std::vector<Paper> papers_named(const std::string& target, const std::filesystem::path& folder) {
  if (std::filesystem::is_regular_file(target)) return {read_paper(target)};
  if (!std::filesystem::is_directory(folder))
    throw std::runtime_error(
        fmt::format("the experiments are missing from {}; install cellbed again", folder.string()));
  std::vector<std::string> shipped;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.is_directory()) shipped.push_back(entry.path().filename());
  }
  std::ranges::sort(shipped);
  std::vector<Paper> papers;
  for (const std::string& name : shipped) {
    if (target.empty() || absl::AsciiStrToLower(target) == name)
      papers.push_back(read_paper(folder / name / "paper.yaml"));
  }
  if (papers.empty())
    throw InputError(fmt::format("{} is neither a file nor one of the papers: {}",
                                 in_quotes(target), fmt::join(shipped, ", ")));
  return papers;
}

void run_all(const Invocation& invocation, Measurements& measurements) {
  ProgressLine progress(invocation.console);
  std::atomic<std::size_t> done = 0;
  const auto goes_on = [&] {
    progress.show([&] {
      return fmt::format("{} of {} done", done.load(), counted(measurements.size(), "run"));
    });
    return !invocation.is_interrupted();
  };
  run_in_parallel(measurements.size(), core_count(), [&](std::size_t index) {
    measurements.run(index, goes_on);
    ++done;
    return goes_on();
  });
  if (invocation.is_interrupted()) throw std::runtime_error("interrupted, with no result");
}

/// The claims' table, in each of its forms.
struct ClaimTables {
  std::string text;
  std::string markdown;
  std::vector<TableRow> rows{{"paper", "claim", "printed", "ours", "agrees"}};
  Json claims = Json::array();
  std::size_t agreeing = 0;

  void add(const Paper& paper, const Measurements& measurements) {
    std::vector<TableRow> own{{"claim", "printed", "ours", "agrees"}};
    markdown +=
        fmt::format("### {}\n\n{}\n\n| Claim | Printed | Ours | Agrees |\n|---|---|---|---|\n",
                    paper.name, paper.citation);
    for (const PrintedClaim& claim : paper.claims) {
      const auto [value, ours, agrees] = judge(claim, paper, measurements);
      agreeing += agrees ? 1 : 0;
      own.push_back({claim.text, claim.printed, ours, agrees ? "yes" : "NO"});
      rows.push_back({paper.name, claim.text, claim.printed, ours, agrees ? "yes" : "no"});
      markdown += fmt::format("| {} | {} | {} | {} |\n", claim.text, claim.printed, ours,
                              agrees ? "yes" : "**no**");
      claims.push_back({{"paper", paper.name},
                        {"claim", claim.text},
                        {"printed", claim.printed},
                        {"ours", value},
                        {"agrees", agrees}});
    }
    markdown += "\n";
    text += fmt::format("{}\n{}\n", paper.name, table(own));
  }
};

}  // namespace

ExitStatus reproduce_papers(const Invocation& invocation, const ReproduceOptions& options) {
  const std::vector<Paper> papers = papers_named(options.paper, options.shipped);
  Measurements measurements(papers, options.is_quick ? kQuickShare : 1);
  invocation.console.catch_interrupts();
  const std::filesystem::path folder = create_run_folder(invocation.out);
  std::vector<std::string> words{invocation.program, "reproduce"};
  if (!options.paper.empty()) words.push_back(options.paper);
  if (options.is_quick) words.emplace_back("--quick");
  write_file(folder / kCommandFile, shell_line(words) + "\n");
  const Stopwatch stopwatch;
  run_all(invocation, measurements);

  ClaimTables tables;
  std::vector<std::string> plots;
  for (const Paper& paper : papers) {
    tables.add(paper, measurements);
    for (const Figure& figure : paper.figures) {
      const std::string stem = absl::AsciiStrToLower(paper.name) + "-" + figure.name;
      write_file(folder / plots.emplace_back(stem + ".svg"), figure_svg(figure, measurements));
      write_file(folder / (stem + ".csv"), figure_csv(figure, measurements));
    }
  }
  write_file(folder / "claims.csv", csv(tables.rows));
  write_file(folder / "claims.md", tables.markdown);
  const std::uint64_t violations = measurements.violations();
  const std::string text =
      fmt::format("{}{} of {} agree; {} from {} in {}{}{}\n", tables.text, tables.agreeing,
                  counted(tables.claims.size(), "claim"), counted(plots.size(), "plot"),
                  counted(measurements.size(), "run"), rounded(stopwatch.elapsed()),
                  options.is_quick ? "; with so few calls, a close claim can go either way" : "",
                  violations > 0 ? "; A RULE WAS BROKEN" : "");
  invocation.conclude(folder, "reproduce", text,
                      {{"claims", tables.claims},
                       {"plots", plots},
                       {"quick", options.is_quick},
                       {"violations", violations},
                       {"wall_seconds", to_seconds(stopwatch.elapsed())}});
  return violations > 0 ? kRuleBroken : kFine;
}

}  // namespace cellbed
