#pragma once

#include <filesystem>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "runtime/live/address.h"
#include "runtime/live/metrics.h"
#include "testbed/dashboard/guard.h"
#include "testbed/dashboard/scene.h"

namespace cellbed {

/// The observer's web server. Its thread hands out files, and queues every other request for the
/// observer's own thread. So nothing is shared, and no browser can make the observer wait.
class Dashboard {
 public:
  struct Setting {
    const Scenario& scenario;
    const Plan& first_plan;
    const Observer& observer;
    Venue& venue;
    std::filesystem::path folder;  ///< Gets the record of the actions.
    Addresses nodes;
    Tls tls;  ///< For talking to them.
  };

  /// Throws std::runtime_error if it cannot listen.
  Dashboard(const std::string& address, const Setting& setting);

  /// Where to find it from this machine.
  std::string address() const;

  /// With the token.
  std::string url() const;

  const Metrics& metrics() const { return metrics_; }

  void observe(const Event& event);

  /// Brings the pages up to date, and answers requests until then.
  void serve_until(RealClock::time_point deadline);

 private:
  using Respond = HttpServer::Respond;

  void receive(const HttpRequest& request, Respond respond);
  void answer(const HttpRequest& request, const Respond& respond);
  HttpResponse act(const std::string& body);
  void show_station(CellId cell, const Respond& respond);
  HttpResponse delta_l();
  void publish();

  const Scenario& scenario_;
  const Observer& observer_;
  Venue& venue_;
  std::filesystem::path folder_;
  HostAndPort listen_;
  Guard guard_;
  Scene scene_;
  Metrics metrics_{NodeId::launcher};
  Contacts contacts_;
  RealClock::time_point next_frame_;
  RealClock::time_point next_gauges_;
  RealClock::time_point next_survey_;
  std::vector<std::optional<double>> delta_l_;  ///< By cell, as last surveyed.
  std::size_t surveyed_ = 0;

  std::mutex mutex_;
  std::vector<std::pair<HttpRequest, Respond>> queue_;
  HttpServer server_;  ///< Last, so that its thread sees a whole dashboard.
};

}  // namespace cellbed
