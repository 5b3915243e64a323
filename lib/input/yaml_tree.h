#pragma once

#include "input/document.h"

namespace cellbed {

/// The documents that are not empty. If the text `has_lines`, each value is from its own, and
/// otherwise from the origin's. Throws YAML::Exception, and InputError past a limit.
std::list<Value> read_yaml_trees(const std::string& text, const Origin& origin, bool has_lines,
                                 Problems& problems);

}  // namespace cellbed
