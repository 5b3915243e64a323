#include "testbed/analyze/models.h"

#include <array>

namespace cellbed {

std::span<const TheorySection> theory_sections() {
  static const std::array kSections = std::to_array<TheorySection>({
      {"Erlang B", erlang_models()},
      {"No scheme blocks less than", bound_models()},
      {"Maximum packing", packing_models()},
      {"The same network, were it endless", infinite_models()},
      {"The busiest cell's two zones", zone_models()},
  });
  return kSections;
}

const TheoryModel* find_theory_model(std::string_view key) {
  for (const TheorySection& section : theory_sections()) {
    for (const TheoryModel& model : section.models) {
      if (model.key == key) return &model;
    }
  }
  return nullptr;
}

}  // namespace cellbed
