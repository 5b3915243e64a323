#pragma once

#include "base/random.h"
#include "model/geometry/sites.h"
#include "model/scenario.h"

namespace cellbed {

/// At random in a square of about 20 km, with a dozen others within the reuse distance. It has two
/// periods, and the loads of the first as its own.
inline Scenario two_thousand_sites() {
  Random random(1, Stream::positions);
  std::vector<Site> sites(2000);
  for (Site& site : sites) site = {0.18 * random.uniform(), 0.18 * random.uniform()};
  Scenario scenario{make_site_network(sites, 450, 900), {36, 8}};
  for (Period& period : scenario.traffic.periods = std::vector<Period>(2)) {
    while (period.erlangs.size() < sites.size())
      period.erlangs.push_back(10 + 30 * random.uniform());
  }
  scenario.traffic.erlangs = scenario.traffic.periods[0].erlangs;
  return scenario;
}

}  // namespace cellbed
