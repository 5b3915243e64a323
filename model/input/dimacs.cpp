#include "model/input/dimacs.h"

#include <optional>

#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <fmt/core.h>

#include "model/util/text.h"

namespace cellbed {
namespace {

using Words = std::vector<std::string>;

class DimacsReader {
 public:
  DimacsReader(const std::string& source, Problems& problems)
      : origin_{source, 0}, problems_(problems) {}

  DimacsGraph read(std::string_view text) {
    for (const auto line : absl::StrSplit(absl::string_view(text.data(), text.size()), '\n')) {
      ++origin_.line;
      const Words words = absl::StrSplit(line, absl::ByAnyChar(" \t"), absl::SkipEmpty());
      if (words.empty() || words[0].starts_with('c')) continue;
      if (graph_.cells == 0) {
        if (!read_size(words)) return {};
      } else if (words[0] == "e" && (words.size() == 3 || words.size() == 4)) {
        read_edge(words);
      } else if (words[0] == "n" && words.size() == 3) {
        graph_.has_demands = true;
      } else {
        complain(fmt::format("expected 'e CELL CELL', not {}", in_quotes(std::string(line))));
      }
    }
    if (graph_.cells == 0) complain("there is no line 'p edge CELLS EDGES'");
    normalise(graph_.conflicts);
    return std::move(graph_);
  }

 private:
  bool read_size(const Words& words) {
    if (words[0] != "p" || words.size() < 3) {
      complain("expected 'p edge CELLS EDGES' before anything else");
      return false;
    }
    graph_.cells = read_count(words[2], "a number of cells", limits::kCells).value_or(0);
    return graph_.cells > 0;
  }

  void read_edge(const Words& words) {
    const auto first = read_count(words[1], "a cell", graph_.cells);
    const auto second = read_count(words[2], "a cell", graph_.cells);
    if (words.size() == 4 && words[3] != "1") {
      if (!std::exchange(has_refused_separation_, true)) {
        complain(
            fmt::format("a separation of {} is not supported; an edge can only keep two cells off "
                        "the same carrier",
                        in_quotes(words[3])));
      }
    } else if (first && second && first != second) {
      graph_.conflicts.push_back({CellId{*first}, CellId{*second}});
    }
  }

  std::optional<std::uint32_t> read_count(const std::string& word, std::string_view what,
                                          std::size_t most) {
    std::uint32_t value = 0;
    if (absl::SimpleAtoi(word, &value) && value >= 1 && value <= most) return value;
    complain(
        fmt::format("expected {} from 1 to {}, not {}", what, with_commas(most), in_quotes(word)));
    return std::nullopt;
  }

  void complain(std::string_view message) { problems_.add(origin_, "", message); }

  Origin origin_;
  Problems& problems_;
  DimacsGraph graph_;
  bool has_refused_separation_ = false;
};

}  // namespace

DimacsGraph read_dimacs(std::string_view text, const std::string& source, Problems& problems) {
  return DimacsReader(source, problems).read(text);
}

}  // namespace cellbed
