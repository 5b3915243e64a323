#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace cellbed {

/// The machines of a testbed, as docs/guides/hosts.md describes their file.
struct Inventory {
  struct Machine {
    std::string name;
    std::string address;  ///< An IPv6 one is in brackets.
    double weight = 1;    ///< Its share of the stations.
    int first_port = 0;
  };

  std::vector<Machine> machines;

  /// Where the controller, the mobiles and the observer go, by their names.
  std::map<std::string, std::size_t> home_of;
};

/// Throws InputError with every mistake.
Inventory read_inventory(const std::filesystem::path& path);

}  // namespace cellbed
