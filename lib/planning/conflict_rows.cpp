#include "planning/conflict_rows.h"

#include <limits>

#include "analysis/cliques.h"

namespace cellbed {

ConflictRows::ConflictRows(const Conflicts& conflicts) : rows_of_(conflicts.size()) {
  for (const Clique& clique : covering_cliques(conflicts)) add(clique, 1);
  for (const CellId cell : IdRange<CellId>{conflicts.size()}) {
    for (ConflictSet set : conflicts.groups(cell)) {
      if (set.front() < cell) continue;
      set.push_back(cell);
      add(set, static_cast<double>(set.size() - 1));
    }
  }
}

std::size_t ConflictRows::add_to(LinearProgram& program, double carriers) const {
  std::size_t last = 0;
  for (const double limit : limits_)
    last = program.add_row(-std::numeric_limits<double>::infinity(), limit * carriers);
  return last + 1 - limits_.size();
}

std::vector<LinearProgram::Term> ConflictRows::terms_for(CellId cell, std::size_t first_row) const {
  std::vector<LinearProgram::Term> terms;
  for (const std::size_t row : rows_of_[index_of(cell)]) terms.push_back({first_row + row});
  return terms;
}

void ConflictRows::add(const std::vector<CellId>& cells, double limit) {
  for (const CellId cell : cells) rows_of_[index_of(cell)].push_back(limits_.size());
  limits_.push_back(limit);
}

}  // namespace cellbed
