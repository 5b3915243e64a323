#include "model/fault.h"

#include <algorithm>
#include <set>
#include <tuple>

#include <fmt/format.h>

namespace cellbed {
namespace {

std::string list_of(const std::vector<NodeId>& nodes) {
  std::vector<std::string> items;
  items.reserve(nodes.size());
  for (const NodeId node : nodes) {
    items.push_back(is_station(node) ? fmt::to_string(cell_of(node)) : name(node));
  }
  return fmt::format("[{}]", fmt::join(items, ", "));
}

bool is_backhaul(NodeId from, NodeId to) {
  return from != NodeId::mobiles && to != NodeId::mobiles;
}

}  // namespace

bool Fault::lists(NodeId node) const { return std::ranges::find(nodes, node) != nodes.end(); }

std::string to_yaml(const Fault& fault) {
  std::string text = "{at: " + to_string(fault.at);
  if (fault.lasts) text += ", for: " + to_string(*fault.lasts);
  if (fault.kind == FaultKind::delay) {
    text += ", delay: " + to_string(fault.delay);
    if (fault.jitter > Duration{}) text += ", jitter: " + to_string(fault.jitter);
    if (!fault.nodes.empty()) text += ", nodes: " + list_of(fault.nodes);
    if (fault.links != LinkSet::all) text += fmt::format(", links: {}", name(fault.links));
  } else {
    text += fmt::format(", {}: {}", name(fault.kind), list_of(fault.nodes));
  }
  if (fault.direction != Direction::both)
    text += fmt::format(", direction: {}", name(fault.direction));
  return text + "}";
}

std::string to_yaml(std::span<const Fault> faults) {
  std::vector<std::string> items;
  for (const Fault& fault : faults) items.push_back(to_yaml(fault));
  return fmt::format("[{}]", fmt::join(items, ", "));
}

void ActiveFaults::begin(const Fault& fault) { faults_.push_back(fault); }

void ActiveFaults::end(const Fault& fault) {
  const auto found = std::ranges::find(faults_, fault);
  if (found != faults_.end()) faults_.erase(found);
}

bool ActiveFaults::afflicts(FaultKind kind, NodeId node) const {
  return std::ranges::any_of(
      faults_, [&](const Fault& fault) { return fault.kind == kind && fault.lists(node); });
}

bool ActiveFaults::cuts(NodeId from, NodeId to) const {
  if (!is_backhaul(from, to)) return false;
  return std::ranges::any_of(faults_, [&](const Fault& fault) {
    if (fault.kind != FaultKind::partition || fault.lists(from) == fault.lists(to)) return false;
    const Direction crossing = fault.lists(from) ? Direction::outbound : Direction::inbound;
    return fault.direction == Direction::both || fault.direction == crossing;
  });
}

Duration ActiveFaults::delay(NodeId from, NodeId to, Random& random) const {
  Duration total{};
  for (const Fault& fault : faults_) {
    if (fault.kind != FaultKind::delay) continue;
    if (fault.links == LinkSet::backhaul && !is_backhaul(from, to)) continue;
    if (!fault.nodes.empty() && !fault.lists(from) && !fault.lists(to)) continue;
    total += std::max(Duration{},
                      random.between(fault.delay - fault.jitter, fault.delay + fault.jitter));
  }
  return total;
}

FaultTimeline::FaultTimeline(std::span<const Fault> faults) {
  for (std::size_t i = 0; i < faults.size(); ++i) {
    const Fault& fault = faults[i];
    changes_.push_back({fault.at, i, true});
    if (fault.kind == FaultKind::reset) continue;
    changes_.push_back({fault.lasts ? fault.at + *fault.lasts : kNever, i, false});
  }
  // At one instant beginnings come first, so that back-to-back faults leave no gap.
  std::ranges::sort(changes_, std::greater{}, [](const Change& change) {
    return std::tuple{change.at, !change.begins, change.fault};
  });
}

std::optional<FaultTimeline::Change> FaultTimeline::take_due(Time now) {
  if (changes_.empty() || changes_.back().at > now) return std::nullopt;
  const Change change = changes_.back();
  changes_.pop_back();
  return change;
}

void FaultTimeline::forget_future_faults() {
  std::set<std::size_t> future;
  for (const Change& change : changes_) {
    if (change.begins) future.insert(change.fault);
  }
  std::erase_if(changes_, [&](const Change& change) { return future.contains(change.fault); });
}

Duration longest_delay(std::span<const Fault> faults) {
  Duration total{};
  for (const Fault& fault : faults) total += fault.delay + fault.jitter;
  return total;
}

}  // namespace cellbed
