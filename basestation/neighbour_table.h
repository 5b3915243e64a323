#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "model/protocol/messages.h"
#include "model/util/prefetch.h"

namespace cellbed {

/// The paper's table Δ: what each neighbour last reported, and which calls could move to it.
class NeighbourTable {
 public:
  /// One cache line, since a station takes a dozen reports for each call of its own.
  struct alignas(64) Row {
    CellId cell{};
    bool is_linked = false;
    bool is_unresponsive = false;     ///< It let a request time out and has said nothing since.
    std::uint32_t movable_calls = 0;  ///< Our calls that hear it and are not leaving already.
    std::optional<Report> report;
    Time reported_at{};

    /// A silent neighbour counts as full, with an infinite ΔL.
    bool is_silent() const { return !report || is_unresponsive; }
  };

  /// Fixes the rows and their order, and keeps what is known of each.
  void configure(std::span<const Settings::Neighbour> neighbours);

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

  void on_report(CellId cell, const Report& report, Time now) {
    if (Row* row = find(cell)) {
      row->is_unresponsive = false;
      row->report.emplace(report);
      row->reported_at = now;
    }
  }

  void link_up(CellId cell);
  void link_down(CellId cell);

  void add_movable(const Heard& heard);
  void remove_movable(const Heard& heard);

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
