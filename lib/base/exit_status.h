#pragma once

namespace cellbed {

/// The same for every program.
enum ExitStatus : int {
  kFine = 0,
  kRuleBroken = 1,
  kBadInput = 2,
  kNotCarriedOut = 3,  ///< Or the verdict is unknown.
};

}  // namespace cellbed
