#include "basestation/selection/neighbour_table.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "base/invariant.h"
#include "base/ranges.h"

namespace cellbed {

void NeighbourTable::configure(std::span<const Settings::Neighbour> neighbours,
                               StationPolicy::Cost cost_of) {
  std::vector<Row> rows;
  their_neighbours_.clear();
  for (const Settings::Neighbour& neighbour : neighbours) {
    const Row* known = find(neighbour.cell);
    rows.push_back(known != nullptr ? *known : Row{.cell = neighbour.cell});
    their_neighbours_.push_back(neighbour.neighbours);
  }
  rows_ = std::move(rows);
  for (Row& row : rows_) row.cost = cost_of(row.report.free_channels, row.report.delta_l);
  index_rows();
  is_configured_ = true;
}

void NeighbourTable::index_rows() {
  constexpr std::size_t kLast = std::numeric_limits<std::uint8_t>::max();
  first_row_.fill(kLast);
  for (std::size_t i = std::min(rows_.size(), kLast); i-- > 0;)
    first_row_[bucket_of(rows_[i].cell)] = static_cast<std::uint8_t>(i);
}

bool NeighbourTable::is_around(const Row& row, CellId cell) const {
  return row.cell == cell || contains(their_neighbours_[&row - rows_.data()], cell);
}

void NeighbourTable::link_up(CellId cell) {
  Row* row = find(cell);
  // A neighbour can dial in and report before the controller's settings arrive.
  if (row == nullptr && !is_configured_) {
    row = &rows_.emplace_back(Row{.cell = cell});
    index_rows();
  }
  if (row != nullptr) row->is_linked = true;
}

void NeighbourTable::link_down(CellId cell) {
  if (Row* row = find(cell)) {
    row->is_linked = false;
    row->has_report = false;
  }
}

void NeighbourTable::count_movable(const Heard& heard, bool is_movable) {
  for (const CellId cell : heard) {
    Row* row = find(cell);
    if (row == nullptr) continue;
    invariant(is_movable || row->movable_calls > 0, "a movable call was counted in");
    is_movable ? ++row->movable_calls : --row->movable_calls;
  }
}

}  // namespace cellbed
