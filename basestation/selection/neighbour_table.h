#pragma once

#include <array>
#include <span>
#include <vector>

#include "model/station_policy.h"
#include "protocol/messages.h"

namespace cellbed {

/// The paper's table Δ: what each neighbour last reported, and which calls could move to it.
class NeighbourTable {
 public:
  struct Row {
    CellId cell{};
    bool is_linked = false;
    bool is_unresponsive = false;  ///< It let a request time out and has said nothing since.
    bool has_report = false;
    std::uint32_t movable_calls = 0;  ///< Our calls that hear it and are not leaving already.
    Report report;
    double cost = kInfinity;  ///< Of the report, by the station's policy.
    Time reported_at{};

    /// A silent neighbour counts as full, with an infinite ΔL.
    bool is_silent() const { return !has_report || is_unresponsive; }
  };

  /// Fixes the rows and their order, and keeps what is known of each.
  void configure(std::span<const Settings::Neighbour> neighbours, StationPolicy::Cost cost_of);

  /// Null for a station that is no neighbour.
  Row* find(CellId cell) {
    for (std::size_t i = first_row_[bucket_of(cell)]; i < rows_.size(); ++i) {
      if (rows_[i].cell == cell) return &rows_[i];
    }
    return nullptr;
  }

  /// Whether the row's station is `cell` or a neighbour of it.
  bool is_around(const Row& row, CellId cell) const;

  void on_report(CellId cell, const Report& report, double cost, Time now) {
    if (Row* row = find(cell)) {
      row->is_unresponsive = false;
      row->has_report = true;
      row->report = report;
      row->cost = cost;
      row->reported_at = now;
    }
  }

  void link_up(CellId cell);
  void link_down(CellId cell);

  /// Counts a call that hears these stations in, or out.
  void count_movable(const Heard& heard, bool is_movable);

  std::span<const Row> rows() const { return rows_; }

 private:
  static std::size_t bucket_of(CellId cell) { return number(cell) * 0x9e3779b1U >> 27; }
  void index_rows();

  /// Where to start looking for a cell, by its bucket. Mostly that is its row.
  std::array<std::uint8_t, 32> first_row_{};
  std::vector<Row> rows_;                              ///< Nearest first.
  std::vector<std::vector<CellId>> their_neighbours_;  ///< By row.
  bool is_configured_ = false;
};

}  // namespace cellbed
