#include "controller/ledger/ledger.h"

#include <gmock/gmock.h>

#include "tests/support/support.h"

namespace cellbed::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class TwoRivals : public testing::Test {
 protected:
  static constexpr CellId kHolder{1};
  static constexpr CellId kRival{2};

  const std::vector<Carrier> first_{Carrier{1}};
  const Scenario scenario_ =
      load(kSmallGrid, {"network={layout: graph, conflicts: [[1, 2]]}"}).scenario;
  const Conflicts conflicts_{scenario_.network};
  Ledger ledger_{scenario_, conflicts_, {first_, {Carrier{2}}}};
  Now now_{};
  Actions actions_;
  Context context_{now_, actions_};
};

TEST_F(TwoRivals, ACarrierIsGrantedOnlyOnceItsRevokeIsConfirmed) {
  ledger_.drain(kHolder, first_, context_);
  EXPECT_THAT(ledger_.grant_what_is_clear(kRival, first_, context_), IsEmpty());
  ledger_.confirm(kHolder, context_);
  EXPECT_THAT(ledger_.grant_what_is_clear(kRival, first_, context_), ElementsAre(Carrier{1}));
}

TEST_F(TwoRivals, TheLedgerRefusesToLoseTrackOfARevoke) {
  EXPECT_THROW(ledger_.confirm(kHolder, context_), BrokenInvariant);
  EXPECT_THROW(ledger_.drain(kRival, first_, context_), BrokenInvariant);
  ledger_.drain(kHolder, first_, context_);
  EXPECT_THROW(ledger_.send_barrier(kHolder, context_), BrokenInvariant);
}

}  // namespace
}  // namespace cellbed::test
