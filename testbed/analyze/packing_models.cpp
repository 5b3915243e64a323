#include <algorithm>
#include <array>

#include <cellbed/maximum_packing.h>
#include <fmt/core.h>

#include "base/text.h"
#include "testbed/analyze/findings.h"
#include "testbed/analyze/models.h"
#include "testbed/render/format.h"

namespace cellbed {
namespace {

Finding limit_of_packing(const Subject& subject) {
  const LossNetwork& network = subject.shared_network();
  const PackingLimit limit = packing_in_the_limit(network);
  const double carried = total_of(network.erlangs) * (1 - limit.blocking.overall) /
                         static_cast<double>(network.carriers * network.channels_per_carrier);
  return with(by_cell(limit.blocking), {{"carried", carried}, {"y", limit.y}, {"b", limit.b}},
              "; it carries " + per_channel(carried).text);
}

Finding fixed_assignment(const Subject& subject) {
  const FixedAssignment fixed = asymptotically_optimal_assignment(subject.shared_network());
  return with(by_cell(fixed.blocking), {{"carriers", fixed.carriers}}, "");
}

Finding multiple_links(const Subject& subject) {
  const MultipleLinks model = multiple_link_approximation(subject.shared_network());
  return with(by_cell(model.blocking), {{"links", model.links}, {"link_count", model.links.size()}},
              ", on " + counted(model.links.size(), "link"));
}

Finding crossover(const Subject& subject) {
  const auto [load, is_exact] =
      fixed_assignment_crossover(subject.shared_network(), subject.options().effort);
  if (!load) throw DoesNotApply("packing stays ahead up to twenty times the capacity");
  return {*load, per_channel(*load).text + (is_exact ? "" : ", by the single link")};
}

// clang-format off
constexpr std::array kPackingModels = std::to_array<TheoryModel>({
    {"mp_blocking", "exact", [](const Subject& subject) {
       Finding finding = by_cell(exact_packing(subject.network(), subject.options().effort));
       return Finding{finding.value["blocking"], finding.text}; }},
    {"mp_blocking_by_cell", nullptr, [](const Subject& subject) {
       return Finding{exact_packing(subject.network(), subject.options().effort).by_cell}; }},
    {"single_link", "as a single link", [](const Subject& subject) {
       return by_cell(single_link_approximation(subject.shared_network())); }},
    {"multiple_links", "as several links", multiple_links},
    {"mp_limit", "with an endless spectrum", limit_of_packing},
    {"capacity", "capacity", [](const Subject& subject) { return per_channel(capacity(subject.network())); }},
    {"performance_limit", "performance limit", [](const Subject& subject) {
       return per_channel(performance_limit(subject.network())); }},
    {"fixed_assignment", "fixed assignment at that limit", fixed_assignment},
    {"fixed_crossover", "which overtakes packing at", crossover},
});
// clang-format on

}  // namespace

std::span<const TheoryModel> packing_models() { return kPackingModels; }

}  // namespace cellbed
