#include "basestation/selection/delta_l_source.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include <cellbed/erlang.h>

#include "analysis/transient_loss.h"
#include "basestation/core/load_gauge.h"
#include "basestation/selection/loss_estimators.h"

namespace cellbed {
namespace {

constexpr double kCallsRemembered = 500;
constexpr double kNoiseInALoad = 0.05;  ///< About the error of a mean of so many.
constexpr std::uint32_t kFirstLesson = 4;
constexpr std::uint32_t kCallsBetweenLessons = 64;

/// Where nothing has been learnt, the station with more channels free is the cheaper.
double tie_breaker(std::uint32_t free) { return 1e-9 / free; }

/// The exact ΔL of a given load. Carriers come and go, so it keeps that of each number of channels.
class FromLoad : public DeltaLSource {
 public:
  FromLoad(double erlangs, double tau) : erlangs_(erlangs), tau_(tau) {}

  double at(std::uint32_t channels, std::uint32_t free) const override {
    if (channels >= columns_.size()) columns_.resize(channels + 1);
    if (columns_[channels].empty())
      columns_[channels] = transient_loss(channels, erlangs_, tau_).delta_l;
    return columns_[channels][free];
  }

 private:
  double erlangs_;
  double tau_;
  mutable std::vector<std::vector<double>> columns_;
};

/// Knows no load. It measures, and every so often takes what it has learnt into use.
class Learner : public DeltaLSource {
 public:
  explicit Learner(double tau) : tau_(tau) {}

  void on_arrival(std::uint32_t channels, std::uint32_t free, Time now) final {
    gauge_.on_arrival(Zone::outer, now);
    observe(channels, free, now);
  }

  bool on_release(Duration held, bool has_ended) final {
    gauge_.on_release(held, has_ended);
    if (!has_ended || ++endings_ < next_lesson_ || !gauge_.has_estimate()) return false;
    endings_ = 0;
    next_lesson_ = std::min(kCallsBetweenLessons, 2 * next_lesson_);
    take_into_use();
    return true;
  }

 protected:
  virtual void observe(std::uint32_t /*channels*/, std::uint32_t /*free*/, Time /*now*/) {}
  virtual void take_into_use() = 0;

  double tau() const { return tau_; }
  const LoadGauge& gauge() const { return gauge_; }

 private:
  double tau_;
  LoadGauge gauge_{kCallsRemembered};
  std::uint32_t endings_ = 0;
  std::uint32_t next_lesson_ = kFirstLesson;
};

class FromMeasuredLoad final : public Learner {
 public:
  using Learner::Learner;

  double at(std::uint32_t channels, std::uint32_t free) const override {
    return exact_ ? exact_->at(channels, free) : tie_breaker(free);
  }

 private:
  void take_into_use() override {
    const double erlangs = std::min(limits::kErlangs, gauge().erlangs(Zone::outer));
    if (std::abs(erlangs - erlangs_) > kNoiseInALoad * erlangs_)
      exact_.emplace(erlangs_ = erlangs, tau());
  }

  double erlangs_ = 0;
  std::optional<FromLoad> exact_;
};

template <class Estimator>
class FromLostCalls final : public Learner {
 public:
  using Learner::Learner;

  double at(std::uint32_t /*channels*/, std::uint32_t free) const override {
    const double difference = free < losses_.size() ? losses_[free - 1] - losses_[free] : 0;
    return std::clamp(difference, tie_breaker(free), 1.0);
  }

 private:
  void observe(std::uint32_t channels, std::uint32_t free, Time now) override {
    const Duration holding_time = scaled(std::chrono::seconds(1), gauge().holding_seconds());
    if (holding_time > Duration{})
      estimator_.on_arrival({channels, free, now, holding_time, scaled(holding_time, tau())});
  }

  void take_into_use() override { losses_ = estimator_.losses(); }

  Estimator estimator_;
  std::vector<double> losses_;
};

}  // namespace

std::unique_ptr<DeltaLSource> make_delta_l_source(const Settings& settings) {
  switch (settings.learning) {
    case Learning::load: return std::make_unique<FromMeasuredLoad>(settings.tau);
    case Learning::ratio: return std::make_unique<FromLostCalls<RatioEstimator>>(settings.tau);
    case Learning::concurrent:
      return std::make_unique<FromLostCalls<ConcurrentEstimator>>(settings.tau);
    case Learning::none: break;
  }
  // ΔL is of the outer channels, which get what the inner ones cannot take.
  const double inner = settings.inner_carriers > 0 ? settings.erlangs * settings.inner_share : 0;
  const bool overflows = settings.zones.policy != ZonePolicy::separate && !settings.has_regions;
  const double overflow = overflows ? inner * erlang_b(inner, std::size_t{settings.inner_carriers} *
                                                                  settings.channels_per_carrier)
                                    : 0;
  return std::make_unique<FromLoad>(settings.erlangs - inner + overflow, settings.tau);
}

}  // namespace cellbed
