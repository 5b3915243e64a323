#include "analysis/matching.h"

#include <limits>

// Boost.Graph 1.74 has only a matching for general graphs, which needs positive gains and a matrix
// over all pairs of vertices. This is the method's usual O(n³) form: each row in turn is matched
// along a shortest augmenting path, under potentials that keep every reduced cost at or above 0.

namespace cellbed {

std::vector<std::size_t> cheapest_matching(std::size_t size, const PairCost& cost) {
  constexpr std::int64_t kFar = std::numeric_limits<std::int64_t>::max();
  const std::size_t none = size;  // Also a spare column, from which each path starts.
  std::vector<std::size_t> row_in(size + 1, none);
  std::vector<std::int64_t> row_potential(size);
  std::vector<std::int64_t> column_potential(size + 1);

  for (std::size_t newcomer = 0; newcomer < size; ++newcomer) {
    std::vector<std::int64_t> distance(size, kFar);
    std::vector<std::size_t> came_from(size);
    std::vector<bool> is_reached(size + 1);
    std::size_t column = none;
    for (row_in[none] = newcomer; row_in[column] != none;) {
      is_reached[column] = true;
      const std::size_t row = row_in[column];
      std::size_t nearest = none;
      for (std::size_t other = 0; other < size; ++other) {
        if (is_reached[other]) continue;
        const std::int64_t reduced =
            cost(row, other) - row_potential[row] - column_potential[other];
        if (reduced < distance[other]) {
          distance[other] = reduced;
          came_from[other] = column;
        }
        if (nearest == none || distance[other] < distance[nearest]) nearest = other;
      }
      const std::int64_t step = distance[nearest];
      for (std::size_t other = 0; other <= size; ++other) {
        if (is_reached[other]) {
          row_potential[row_in[other]] += step;
          column_potential[other] -= step;
        } else {
          distance[other] -= step;
        }
      }
      column = nearest;
    }
    for (; column != none; column = came_from[column]) row_in[column] = row_in[came_from[column]];
  }

  std::vector<std::size_t> column_of(size);
  for (std::size_t column = 0; column < size; ++column) column_of[row_in[column]] = column;
  return column_of;
}

}  // namespace cellbed
