#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "testbed/analyze/lower_bound.h"
#include "testbed/dashboard/picture.h"
#include "testbed/dashboard/venue.h"
#include "testbed/observer/observer.h"
#include "testbed/render/network_map.h"
#include "testbed/report/run_charts.h"

namespace cellbed {

/// A run as the page is told of it. docs/guides/dashboard.md lists the fields.
class Scene {
 public:
  enum class Phase { starting, running, auditing, finished };

  /// All four must outlive it.
  Scene(const Scenario& scenario, const Plan& first_plan, const Observer& observer,
        const Venue& venue);

  void observe(const Event& event);
  void add(const Action& action) { actions_.push_back(action); }
  void show_mobiles(const NodeStatus& status) { mobiles_ = status; }

  Phase phase() const { return phase_; }
  Time now() const { return now_; }
  bool offers(Action::Kind kind) const;

  // What never changes.
  Json network() const;
  std::string map() const;

  Json state() const;
  Json charts() const;

  /// The state, with the arrows since the last one.
  Json next_frame();
  void skip_frame() { picture_.take_arrows(); }

 private:
  Json cells() const;
  Json verdict() const;

  const Scenario& scenario_;
  const Observer& observer_;
  const Venue& venue_;
  LowerBound bound_;
  Yardsticks yardsticks_;
  NetworkMap map_;
  Picture picture_;
  std::vector<Action> actions_;
  NodeStatus mobiles_;
  Phase phase_ = Phase::starting;
  Time now_{};
};
template <>
inline constexpr auto kNames<Scene::Phase> = names("starting", "running", "auditing", "finished");

}  // namespace cellbed
