#pragma once

#include <filesystem>
#include <string>

#include "testbed/observer/verdict.h"
#include "testbed/render/json.h"

namespace cellbed {

/// What its node did, in a few words: "gives call 12 channel 3".
std::string describe(const Event& event);

/// "rule 1: station 3 gave call 9 channel 2, which call 7 still had".
std::string headline(const Violation& violation);

/// One line: "all six held".
std::string headline(const Verdict& verdict);

/// Each violation with its evidence, and each hole. `folder` is where the diagrams are.
std::string details(const Verdict& verdict, const std::filesystem::path& folder);

/// Adds `verdict`, `violations`, `broken_rules` and `holes`.
void add_fields(const Verdict& verdict, Json& object);

/// One for each rule that was broken.
void write_diagrams(const Verdict& verdict, const std::filesystem::path& folder);

}  // namespace cellbed
