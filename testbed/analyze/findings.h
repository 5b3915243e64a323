#pragma once

#include <string>

#include <cellbed/loss_network.h>
#include <cellbed/two_zones.h>
#include <nlohmann/json.hpp>

// How the models' results are told, to programs and to people.

namespace cellbed {

struct Finding {
  nlohmann::ordered_json value;
  std::string text;
};

Finding share(double blocking);
Finding per_channel(double erlangs);
Finding by_cell(const Blocking& blocking);
Finding by_zone(const ZoneBlocking& zones, double inner_share);

Finding with(Finding finding, const nlohmann::ordered_json& fields, const std::string& text);
Finding with_split(Finding finding, ZoneChannels channels);

}  // namespace cellbed
