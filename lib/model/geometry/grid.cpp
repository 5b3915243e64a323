#include "model/geometry/grid.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

namespace cellbed {
namespace {

using std::numbers::sqrt2;
using std::numbers::sqrt3;

struct Step {
  int columns = 0;
  int rows = 0;
};

Point offset_of(Layout layout, Step step) {
  if (layout == Layout::hex) return {sqrt3 * (step.columns + step.rows / 2.0), 1.5 * step.rows};
  return {sqrt2 * step.columns, sqrt2 * step.rows};
}

int length_of(Layout layout, Step step) {
  const int manhattan = std::abs(step.columns) + std::abs(step.rows);
  return layout == Layout::hex ? (manhattan + std::abs(step.columns + step.rows)) / 2 : manhattan;
}

std::vector<Point> outline_of(Layout layout) {
  if (layout == Layout::hex) {
    const double x = sqrt3 / 2;
    return {{x, 0.5}, {0, 1}, {-x, 0.5}, {-x, -0.5}, {0, -1}, {x, -0.5}};
  }
  const double half = sqrt2 / 2;
  return {{half, half}, {-half, half}, {-half, -half}, {half, -half}};
}

/// The steps of at most `reach` columns and rows that `wanted` accepts.
template <class Predicate>
std::vector<Step> steps_where(const GridSpec& spec, int reach, Predicate wanted) {
  const auto span = [&](int size) { return spec.wraps ? reach : std::min(reach, size - 1); };
  const int columns = span(spec.size.columns);
  const int rows = spec.layout == Layout::line ? 0 : span(spec.size.rows);
  std::vector<Step> steps;
  for (int row = -rows; row <= rows; ++row) {
    for (int column = -columns; column <= columns; ++column) {
      if (wanted(Step{column, row})) steps.push_back({column, row});
    }
  }
  return steps;
}

/// Where a step leads, unless that is off the edge or back to the start.
std::optional<CellId> walk(const GridSpec& spec, CellId from, Step step) {
  const auto [columns, rows] = spec.size;
  int column = static_cast<int>(index_of(from)) % columns + step.columns;
  int row = static_cast<int>(index_of(from)) / columns + step.rows;
  if (spec.wraps) {
    column = (column % columns + columns) % columns;
    row = (row % rows + rows) % rows;
  }
  if (column < 0 || column >= columns || row < 0 || row >= rows) return std::nullopt;
  const auto to = static_cast<CellId>(row * columns + column + 1);
  return to == from ? std::nullopt : std::optional(to);
}

}  // namespace

double grid_distance(const GridSpec& spec, CellId a, CellId b) {
  const int columns = spec.size.columns;
  const auto from = static_cast<int>(index_of(a));
  const auto to = static_cast<int>(index_of(b));
  const Step direct{to % columns - from % columns, to / columns - from / columns};
  double shortest = squared_length(offset_of(spec.layout, direct));
  const int laps = spec.wraps ? 1 : 0;
  for (int across = -laps; across <= laps; ++across) {
    for (int down = -laps; down <= laps; ++down) {
      const Step step{direct.columns + across * columns, direct.rows + down * spec.size.rows};
      shortest = std::min(shortest, squared_length(offset_of(spec.layout, step)));
    }
  }
  return std::sqrt(shortest / squared_length(offset_of(spec.layout, {1, 0})));
}

Network make_grid(const GridSpec& spec) {
  const double diameter = 2 * spec.coverage_radius;
  const auto overlapping = steps_where(spec, static_cast<int>(diameter), [&](Step step) {
    // Circles that only touch share no mobile, whichever way the rounding falls.
    return squared_length(offset_of(spec.layout, step)) < diameter * diameter - 1e-9;
  });
  const auto conflicting = steps_where(spec, spec.reuse_distance - 1, [&](Step step) {
    return length_of(spec.layout, step) < spec.reuse_distance;
  });

  const std::size_t cells = static_cast<std::size_t>(spec.size.columns) * spec.size.rows;
  if (cells * std::max(overlapping.size(), conflicting.size()) / 2 > limits::kCellPairs) {
    throw std::length_error("too many pairs of cells");
  }

  Network network{spec.layout, spec.size, spec.wraps, spec.coverage_radius, {}, {}};
  for (std::size_t i = 0; i < cells; ++i) {
    const auto id = id_at<CellId>(i);
    const Step place{static_cast<int>(i) % spec.size.columns,
                     static_cast<int>(i) / spec.size.columns};
    Cell cell{outline_of(spec.layout), {}, offset_of(spec.layout, place)};

    for (const Step step : overlapping) {
      if (const auto other = walk(spec, id, step)) {
        cell.overlaps.push_back({*other, offset_of(spec.layout, step)});
      }
    }
    sort_overlaps(cell.overlaps);
    network.cells.push_back(std::move(cell));
    for (const Step step : conflicting) {
      const auto other = walk(spec, id, step);
      if (other && id < *other) network.conflicts.push_back({id, *other});
    }
  }
  normalise(network.conflicts);
  return network;
}

}  // namespace cellbed
