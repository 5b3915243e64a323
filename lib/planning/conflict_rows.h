#pragma once

#include <vector>

#include "analysis/linear_program.h"
#include "model/geometry/conflicts.h"

namespace cellbed {

/// What keeps one carrier from conflicts, as rows of a linear program: one cell at most of each
/// clique may have it, and all but one of each larger conflict set.
class ConflictRows {
 public:
  explicit ConflictRows(const Conflicts& conflicts);

  /// Adds the rows, for so many carriers together. Returns the first.
  std::size_t add_to(LinearProgram& program, double carriers = 1) const;

  std::vector<LinearProgram::Term> terms_for(CellId cell, std::size_t first_row) const;

  /// How many of each row's cells may share a carrier.
  const std::vector<double>& limits() const { return limits_; }

 private:
  void add(const std::vector<CellId>& cells, double limit);

  std::vector<double> limits_;
  std::vector<std::vector<std::size_t>> rows_of_;  ///< By cell.
};

}  // namespace cellbed
