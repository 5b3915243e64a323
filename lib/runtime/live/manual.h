#pragma once

#include <string>

namespace CLI {
class App;
}

// Both are made from the command line's own definition, so they cannot fall behind it.

namespace cellbed {

std::string man_page(const CLI::App& program);
std::string bash_completion(const CLI::App& program);

}  // namespace cellbed
