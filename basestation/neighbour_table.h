#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/protocol/messages.h"

namespace cellbed {

/// The paper's table Δ: what each neighbour last reported, and which calls could move to it.
class NeighbourTable {
 public:
  struct Row {
    CellId cell{};
    bool is_linked = false;
    bool is_unresponsive = false;     ///< It let a request time out and has said nothing since.
    std::uint32_t movable_calls = 0;  ///< Our calls that hear it and are not leaving already.
    std::optional<Report> report;
    Time reported_at{};
    std::vector<CellId> neighbours;

    /// A silent neighbour counts as full, with an infinite ΔL.
    bool is_silent() const { return !report || is_unresponsive; }
  };

  /// Fixes the rows and their order, and keeps what is known of each.
  void configure(std::span<const Settings::Neighbour> neighbours);

  /// Null for a station that is no neighbour.
  Row* find(CellId cell) {
    for (Row& row : rows_) {
      if (row.cell == cell) return &row;
    }
    return nullptr;
  }

  void link_up(CellId cell);
  void link_down(CellId cell);

  void add_movable(const Heard& heard);
  void remove_movable(const Heard& heard);

  std::span<const Row> rows() const { return rows_; }

 private:
  std::vector<Row> rows_;  ///< Nearest first.
  bool is_configured_ = false;
};

}  // namespace cellbed
