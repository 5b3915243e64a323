#include "input/problems.h"

#include <algorithm>
#include <tuple>

#include <fmt/format.h>

namespace cellbed {
namespace {

/// Enough for every mistake in a scenario, but not for every row of a broken table.
constexpr std::size_t kMostShownPerSource = 40;

}  // namespace

void Problems::add(const Origin& origin, std::string_view key, std::string_view message) {
  std::string text = origin.source;
  if (origin.line > 0) text += fmt::format(":{}", origin.line);
  if (!key.empty()) text += fmt::format(": {}", key);
  problems_.push_back({origin, fmt::format("{}: {}", text, message)});
}

InputError Problems::error() const {
  std::vector<Problem> sorted = problems_;
  std::ranges::stable_sort(sorted, {}, [](const Problem& problem) {
    return std::tie(problem.origin.source, problem.origin.line);
  });

  std::vector<std::string> lines;
  for (auto first = sorted.begin(); first != sorted.end();) {
    const auto last = std::find_if(first, sorted.end(), [&](const Problem& problem) {
      return problem.origin.source != first->origin.source;
    });
    const auto shown = first + std::min<std::ptrdiff_t>(last - first, kMostShownPerSource);
    std::for_each(first, shown, [&](const Problem& problem) { lines.push_back(problem.text); });
    if (shown != last)
      lines.push_back(fmt::format("{}: and {}{} more", first->origin.source,
                                  are_plenty() ? "at least " : "", last - shown));
    first = last;
  }
  return InputError{fmt::to_string(fmt::join(lines, "\n"))};
}

}  // namespace cellbed
