#include "basestation/core/overflow_control.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <cellbed/two_zones.h>

#include "base/random.h"

namespace cellbed {
namespace {

using Rule = ZoneSettings::Rule;

/// The model's first windows are short, so that it soon has a rough threshold.
constexpr std::uint32_t kFirstWindow = 50;
constexpr double kWindowsInTheGauge = 3;

/// The chain is solved again only when a load has moved by this share.
constexpr double kLoadTolerance = 0.005;

constexpr double kTrustStep = 0.02;

// The paper leaves its first step open. A step of zero would be its last, and a long one is noise.
constexpr double kFirstStep = 1;
constexpr double kLeastStep = 0.1;
constexpr double kLongestStep = 4;

}  // namespace

OverflowControl::OverflowControl(const Settings& settings, bool can_make_room)
    : settings_(settings.zones),
      inner_channels_(std::size_t{settings.inner_carriers} * settings.channels_per_carrier),
      gauge_(kWindowsInTheGauge * settings_.window),
      calls_to_go_(settings_.rule == Rule::model ? std::min(kFirstWindow, settings_.window)
                                                 : settings_.window),
      next_window_(calls_to_go_) {
  if (can_make_room && settings_.policy == ZonePolicy::adaptive && settings_.rule == Rule::model)
    trust_ = 0;
  if (settings_.policy != ZonePolicy::threshold || settings_.threshold) return;
  erlangs_.emplace();
  (*erlangs_)[Zone::inner] = settings.erlangs * settings.inner_share;
  (*erlangs_)[Zone::outer] = settings.erlangs * (1 - settings.inner_share);
}

std::optional<std::uint32_t> OverflowControl::spare_needed(CallId call, std::uint32_t outer) const {
  if (settings_.policy == ZonePolicy::separate) return std::nullopt;
  if (settings_.policy == ZonePolicy::overflow) return 0;
  // Rounds T + q up with probability q.
  const double busy_allowed = std::floor(threshold(outer) + KeyedRandom(number(call)).uniform());
  return outer - static_cast<std::uint32_t>(busy_allowed);
}

double OverflowControl::threshold(std::uint32_t outer) const {
  if (!erlangs_) return std::min<double>(outer, settings_.threshold.value_or(outer));
  const auto [entry, is_new] = best_.try_emplace(outer);
  const double inner = (*erlangs_)[Zone::inner];
  const double all = inner + (*erlangs_)[Zone::outer];
  if (is_new)
    entry->second =
        TwoZoneCell{{inner_channels_, outer}, all, all > 0 ? inner / all : 0}.fairest_threshold();
  return trust_ ? std::lerp(static_cast<double>(outer), entry->second, *trust_) : entry->second;
}

/// The steps balance when the two zones are refused equally often for their loads.
void OverflowControl::on_refusal(Zone zone) {
  if (!trust_ || !erlangs_) return;
  const double inner = (*erlangs_)[Zone::inner];
  const double outer = (*erlangs_)[Zone::outer];
  if (inner + outer > 0)
    trust_ = std::clamp(
        *trust_ + kTrustStep * (zone == Zone::outer ? inner : -outer) / (inner + outer), 0.0, 1.0);
}

bool OverflowControl::on_arrival(Zone zone, bool has_room, std::uint32_t outer, Time now) {
  if (settings_.policy != ZonePolicy::adaptive) return false;
  gauge_.on_arrival(zone, now);
  ++offered_[zone];
  if (!has_room) ++refused_[zone];
  if (--calls_to_go_ > 0) return false;
  settings_.rule == Rule::model ? fit_the_model() : take_the_papers_step(outer);
  calls_to_go_ = next_window_ = std::min(settings_.window, 2 * next_window_);
  offered_ = refused_ = {};
  return true;
}

void OverflowControl::fit_the_model() {
  const auto has_moved = [&](Zone zone) {
    return std::abs(gauge_.erlangs(zone) - (*erlangs_)[zone]) > kLoadTolerance * (*erlangs_)[zone];
  };
  if (!gauge_.has_estimate() || (erlangs_ && !has_moved(Zone::inner) && !has_moved(Zone::outer)))
    return;
  erlangs_ = {{std::min(limits::kErlangs, gauge_.erlangs(Zone::outer)),
               std::min(limits::kErlangs, gauge_.erlangs(Zone::inner))}};
  best_.clear();
}

/// Its equations (7) to (9): a secant step towards equal blocking in the two zones.
void OverflowControl::take_the_papers_step(std::uint32_t outer) {
  const auto blocking = [&](Zone zone) { return refused_[zone] / std::max(1.0, offered_[zone]); };
  const double gap = blocking(Zone::inner) - blocking(Zone::outer);
  const std::optional<double> last_gap = std::exchange(last_gap_, gap);
  const double size = !last_gap          ? kFirstStep
                      : gap == *last_gap ? kLeastStep
                                         : last_step_ * std::abs(gap / (gap - *last_gap));
  const double step = gap == 0 ? 0 : std::copysign(std::clamp(size, kLeastStep, kLongestStep), gap);
  const double before = threshold(outer);
  settings_.threshold = std::clamp<double>(before + step, 0, outer);
  last_step_ = std::abs(*settings_.threshold - before);
}

}  // namespace cellbed
