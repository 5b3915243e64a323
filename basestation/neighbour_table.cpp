#include "basestation/neighbour_table.h"

#include <utility>

namespace cellbed {

void NeighbourTable::configure(std::span<const Settings::Neighbour> neighbours) {
  std::vector<Row> rows;
  for (const Settings::Neighbour& neighbour : neighbours) {
    const Row* known = find(neighbour.cell);
    rows.push_back(known != nullptr ? *known : Row{.cell = neighbour.cell});
    rows.back().neighbours = neighbour.neighbours;
  }
  rows_ = std::move(rows);
  is_configured_ = true;
}

void NeighbourTable::link_up(CellId cell) {
  Row* row = find(cell);
  // A neighbour can dial in and report before the controller's settings arrive.
  if (row == nullptr && !is_configured_) row = &rows_.emplace_back(Row{.cell = cell});
  if (row != nullptr) row->is_linked = true;
}

void NeighbourTable::link_down(CellId cell) {
  if (Row* row = find(cell)) {
    row->is_linked = false;
    row->report.reset();
  }
}

void NeighbourTable::add_movable(const Heard& heard) {
  for (const CellId cell : heard) {
    if (Row* row = find(cell)) ++row->movable_calls;
  }
}

void NeighbourTable::remove_movable(const Heard& heard) {
  for (const CellId cell : heard) {
    if (Row* row = find(cell)) --row->movable_calls;
  }
}

}  // namespace cellbed
