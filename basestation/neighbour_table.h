#pragma once

#include <array>
#include <span>
#include <vector>

#include <absl/container/inlined_vector.h>

#include "model/protocol/messages.h"
#include "model/station_policy.h"
#include "model/util/prefetch.h"

namespace cellbed {

/// The paper's table Δ: what each neighbour last reported, and which calls could move to it.
class NeighbourTable {
 public:
  /// One cache line, since a station takes a dozen reports for each call of its own.
  struct alignas(kCacheLine) Row {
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

  /// Some rows, by their places in the table.
  using RowNumbers = InlineVector<std::uint16_t, limits::kHeardStations>;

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

  void prepare_for(CellId cell) const {
    if (const std::size_t i = first_row_[bucket_of(cell)]; i < rows_.size()) prefetch(&rows_[i]);
  }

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

  /// The rows of those of the stations that are neighbours.
  RowNumbers rows_of(const Heard& stations);

  void add_movable(const RowNumbers& heard) {
    for (const std::size_t i : heard) ++rows_[i].movable_calls;
  }
  void remove_movable(const RowNumbers& heard) {
    for (const std::size_t i : heard) --rows_[i].movable_calls;
  }

  std::span<const Row> rows() const { return rows_; }

  /// The stations of the rows whose links are up, in the same order.
  std::span<const NodeId> linked() const { return linked_; }

 private:
  static std::size_t bucket_of(CellId cell) { return number(cell) * 0x9e3779b1U >> 27; }
  void index_rows();
  void list_linked();

  /// Where to start looking for a cell, by its bucket. Mostly that is its row.
  std::array<std::uint8_t, 32> first_row_{};
  std::vector<Row> rows_;  ///< Nearest first.
  absl::InlinedVector<NodeId, 6> linked_;
  std::vector<std::vector<CellId>> their_neighbours_;  ///< By row.
  bool is_configured_ = false;
};

}  // namespace cellbed
