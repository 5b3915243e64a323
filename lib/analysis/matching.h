#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

namespace cellbed {

using PairCost = std::function<std::int64_t(std::size_t row, std::size_t column)>;

/// Pairs `size` rows with as many columns at the least total cost, by the Hungarian method.
/// Returns each row's column.
std::vector<std::size_t> cheapest_matching(std::size_t size, const PairCost& cost);

}  // namespace cellbed
