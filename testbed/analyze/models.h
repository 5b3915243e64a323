#pragma once

#include <span>
#include <string>
#include <string_view>

#include "testbed/analyze/findings.h"
#include "testbed/analyze/subject.h"

namespace cellbed {

/// One result of `cellbed analyze`.
struct TheoryModel {
  const char* key;  ///< Its JSON field.
  const char* label;

  /// Throws DoesNotApply or OutOfReach.
  Finding (*compute)(const Subject&);
};

struct TheorySection {
  const char* title;
  std::span<const TheoryModel> models;
};

std::span<const TheoryModel> erlang_models();
std::span<const TheoryModel> bound_models();
std::span<const TheoryModel> packing_models();
std::span<const TheoryModel> infinite_models();
std::span<const TheoryModel> zone_models();

std::span<const TheorySection> theory_sections();

/// Null for an unknown key.
const TheoryModel* find_theory_model(std::string_view key);

}  // namespace cellbed
