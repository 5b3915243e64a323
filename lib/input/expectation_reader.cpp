#include "input/expectation_reader.h"

#include <utility>

#include <fmt/core.h>

namespace cellbed {
namespace {

constexpr double kLargestLimit = 1e18;

/// Only a share may be given in percent.
std::optional<double> read_limit(const Field& field) {
  return field.real(0, field.value().text.ends_with('%') ? 1 : kLargestLimit);
}

Expectation read_limits(const Field& field, std::vector<std::string> path) {
  Section limits(field, {"min", "max"});
  const Field min = limits.optional("min");
  const Field max = limits.optional("max");
  Expectation expectation{std::move(path), read_limit(min), read_limit(max)};
  if (!min.is_given() && !max.is_given()) field.complain("expected a number for min, max or both");
  if (expectation.min && expectation.max && *expectation.min > *expectation.max)
    field.complain(fmt::format("min is {} and max is {}, which no figure can meet",
                               *expectation.min, *expectation.max));
  return expectation;
}

void read_figures(const Field& field, const std::vector<std::string>& path,
                  std::vector<Expectation>& found) {
  const Value& value = field.value();
  if (!field.is_given()) return;  // So that --set can take one away.
  if (!path.empty() && (value.find("min") != nullptr || value.find("max") != nullptr)) {
    found.push_back(read_limits(field, path));
  } else if (value.kind == Value::Kind::scalar || (value.children.empty() && !path.empty())) {
    field.complain(path.empty() ? "expected limits for figures, such as {blocking: {max: 0.2}}"
                                : "expected its limits, such as {max: 0.2} or {min: 1, max: 5}");
  } else {
    const std::size_t before = found.size();
    for (const auto& [key, part] : field.parts()) {
      std::vector<std::string> longer = path;
      longer.push_back(key);
      read_figures(part, longer, found);
    }
    // With all its parts taken away, it would be written as an empty map, which we refuse.
    if (found.size() == before) field.value().kind = Value::Kind::null;
  }
}

}  // namespace

std::vector<Expectation> read_expectations(const Field& field) {
  std::vector<Expectation> found;
  read_figures(field, {}, found);
  return found;
}

}  // namespace cellbed
