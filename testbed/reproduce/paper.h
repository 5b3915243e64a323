#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/names.h"

// A paper's experiments, as docs/results/reproduction.md describes their file.

namespace cellbed {

/// One field of what a command prints with --json.
struct Measure {
  enum class Command { analyze, sim, plan };

  std::filesystem::path scenario;
  std::vector<std::string> assignments;  ///< As for --set.
  Command command{};
  std::string field;             ///< With dots between its parts. A number picks an item, from 1.
  std::optional<double> target;  ///< As --blocking. For `plan` it implies --fewest-carriers.
  std::string harmonise;
};
template <>
inline constexpr auto kNames<Measure::Command> = names("analyze", "sim", "plan");

struct Figure {
  struct Curve {
    std::string label;
    std::vector<Measure> points;  ///< One for each x; or with no xs, one list of x and y.
  };

  std::string name;
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<double> xs;
  double x_unit = 1;  ///< What the x of such a list is divided by.
  std::vector<Curve> curves;
};

struct PrintedClaim {
  /// How two measures a and b give the value: a / b, or in percent a / b - 1 or 1 - a / b.
  enum class Form { ratio, gain, cut };

  /// The first x at which one curve of a figure goes below another.
  struct Crossing {
    std::size_t figure = 0;
    std::size_t falling = 0;
    std::size_t other = 0;
  };

  std::string text;
  std::string printed;
  std::vector<Measure> measures;  ///< One or two, or none for a crossing.
  Form form{};
  std::optional<Crossing> crossing;

  // It holds if the value is between these.
  double least = 0;
  double most = 0;
};
template <>
inline constexpr auto kNames<PrintedClaim::Form> = names("ratio", "gain", "cut");

struct Paper {
  std::string name;
  std::string citation;
  std::vector<Figure> figures;
  std::vector<PrintedClaim> claims;
};

/// Throws InputError with every mistake.
Paper read_paper(const std::filesystem::path& path);

}  // namespace cellbed
