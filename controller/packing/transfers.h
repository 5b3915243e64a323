#pragma once

#include <functional>
#include <list>
#include <vector>

#include "controller/ledger/change.h"
#include "controller/ledger/ledger.h"
#include "controller/packing/census.h"
#include "protocol/round.h"

namespace cellbed {

/// Carries out changes by revoke, then grant. A transfer goes in rounds. Each grants what nothing
/// stands in the way of, and revokes what the stations now have room to move calls off. Only when
/// no station has are calls suspended.
///
/// A round reaches the ledger whole or not at all, so the ledger always has room for every call,
/// and to undo a transfer is only to grant again what its open round had asked for.
class Transfers {
 public:
  /// Is told whether the transfer was completed, and how many calls it moved.
  using OnEnd = std::function<void(bool is_complete, std::uint32_t moved, Context&)>;

  Transfers(const Scenario& scenario, const Conflicts& conflicts, Ledger& ledger, Census& census);

  /// A cell is in one transfer at a time.
  bool is_busy(CellId cell) const { return transfer_of_[index_of(cell)] != nullptr; }

  /// A busy cell that the changes must wait for, or `none`.
  CellId obstacle_to(const std::vector<Change>& changes) const;

  /// Nothing may be an obstacle. Changes that no longer fit the ledger end at once, incomplete.
  void begin(std::vector<Change> changes, OnEnd on_end, Context& context);

  void on_reply(CellId cell, const RevokeReply& reply, Context& context);
  void on_lost(CellId cell, Context& context);
  void on_alarm(Context& context);

  std::size_t size() const { return open_.size(); }

 private:
  struct Transfer {
    std::vector<Change> changes;  ///< What is neither done nor asked for yet.
    OnEnd on_end;
    std::vector<CellId> asked;  ///< In this round.
    Round round;
    std::uint32_t moved = 0;
  };

  bool fit_the_ledger(const std::vector<Change>& changes) const;
  void next_round(Transfer& transfer, Context& context);
  void grant_what_is_clear(Change& change, Context& context);
  std::vector<Carrier> movable_carriers(const Change& change) const;

  void ask(Transfer& transfer, Change& change, std::vector<Carrier> carriers,
           std::uint32_t may_suspend, Context& context);
  void end(Transfer& transfer, bool is_complete, Context& context);

  const Scenario& scenario_;
  const Conflicts& conflicts_;
  Ledger& ledger_;
  Census& census_;
  std::list<Transfer> open_;
  std::vector<Transfer*> transfer_of_;  ///< By cell.
  Alarm alarm_;
};

}  // namespace cellbed
