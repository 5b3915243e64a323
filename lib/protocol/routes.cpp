#include "protocol/routes.h"

#include <vector>

#include <absl/strings/str_split.h>
#include <fmt/core.h>

#include "input/problems.h"

namespace cellbed {

std::string to_text(const Routes& routes) {
  std::string text;
  for (const auto& [way, address] : routes)
    text += fmt::format("{} {} {}\n", name(way.first), name(way.second), address);
  return text;
}

Routes parse_routes(const std::string& text, const std::string& source) {
  Routes routes;
  Problems problems;
  Origin origin{source, 0};
  for (const auto line : absl::StrSplit(text, '\n')) {
    ++origin.line;
    const std::vector<std::string> words =
        absl::StrSplit(line, absl::ByAnyChar(" \t"), absl::SkipEmpty());
    if (words.empty()) continue;
    const auto from = node_named(words[0]);
    const auto to = words.size() == 3 ? node_named(words[1]) : std::nullopt;
    if (from && to) {
      routes[{*from, *to}] = words[2];
    } else {
      problems.add(origin, "",
                   "expected FROM TO HOST:PORT, such as: mobiles station-2 127.0.0.1:40001");
    }
  }
  problems.throw_if_any();
  return routes;
}

}  // namespace cellbed
