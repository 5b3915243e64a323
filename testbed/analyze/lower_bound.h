#pragma once

#include <optional>
#include <string>

#include <cellbed/loss_network.h>

#include "model/scenario.h"

namespace cellbed {

/// What no way of assigning channels or admitting calls can beat in the long run, with the stations
/// that the scenario's policy lets a call use.
struct LowerBound {
  std::optional<double> blocking;
  std::string basis;  ///< Which bound it is, or why there is none.
};

/// The tightest that takes well under a second.
LowerBound lower_bound_of(const Scenario& given);

/// Why the models of analysis do not describe the scenario's calls. Empty if they do.
std::optional<std::string> departure_from_the_models(const Scenario& scenario);

/// Its cells, or where reuse varies its regions. Empty if stations have inner channels of their
/// own.
std::optional<LossNetwork> loss_network_of(const Scenario& scenario);

}  // namespace cellbed
