#include "testbed/deploy/inventory.h"

#include <algorithm>
#include <array>

#include <absl/strings/ascii.h>

#include "input/field.h"
#include "input/text_file.h"

namespace cellbed {
namespace {

constexpr std::array<std::string_view, 3> kRoles{"controller", "mobiles", "observer"};

/// It goes into paths, units and command lines unquoted.
std::string plain_word(const Field& field, std::string_view others, const char* expected) {
  std::string word = field.text(expected).value_or("none");
  const auto is_plain = [&](char letter) {
    return absl::ascii_isalnum(letter) || others.find(letter) != std::string_view::npos;
  };
  if (word.empty() || word.size() > 253 || word[0] == '.' || word[0] == '-' ||
      !std::ranges::all_of(word, is_plain))
    field.complain(std::string("expected ") + expected);
  return word;
}

std::string read_address(const Field& field) {
  constexpr const char* kExpected = "a host name or an IP address, with no port";
  const std::string address = plain_word(field, "._-:", kExpected);
  const auto colons = std::ranges::count(address, ':');
  if (colons == 1) field.complain(std::string("expected ") + kExpected);
  return colons > 1 ? "[" + address + "]" : address;
}

}  // namespace

Inventory read_inventory(const std::filesystem::path& path) {
  Problems problems;
  Value document = parse_yaml(read_text_file(path, limits::kYamlBytes), path.string(), problems);
  Section root({document, "", problems}, {"version", "hosts"});
  root.optional("version").integer(1, 1);
  const Field hosts = root.required("hosts", "[{name: alpha, address: 10.0.0.1}]");

  Inventory inventory;
  for (const Field& item : hosts.items()) {
    Section section(item, {"name", "address", "weight", "first_port", "runs"});
    const Field name = section.required("name", "alpha");
    const Inventory::Machine machine{
        plain_word(name, "._-", "a name of letters, digits, dots and hyphens"),
        read_address(section.required("address", "10.0.0.1")),
        section.or_default("weight", "1").real(0, 1e6).value_or(1),
        static_cast<int>(
            section.or_default("first_port", "7400").integer(1024, 65535).value_or(7400))};
    if (name.is_given() &&
        std::ranges::count(inventory.machines, machine.name, &Inventory::Machine::name) > 0)
      name.complain("an earlier host has the same name");
    for (const Field& role : section.optional("runs").items()) {
      const auto index = role.one_of(kRoles);
      if (index && !inventory.home_of.emplace(kRoles.at(*index), inventory.machines.size()).second)
        role.complain("it is run once, and has a host already");
    }
    inventory.machines.push_back(machine);
  }
  if (hosts.is_given() && std::ranges::all_of(inventory.machines, [](const auto& machine) {
        return machine.weight == 0;
      }))
    hosts.complain("expected at least one host with a weight above 0, for the stations");
  problems.throw_if_any();
  for (const std::string_view role : kRoles) inventory.home_of.emplace(role, 0);
  return inventory;
}

}  // namespace cellbed
