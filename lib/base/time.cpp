#include "base/time.h"

#include <fmt/core.h>

namespace cellbed {

std::string to_string(Duration duration) {
  using namespace std::chrono_literals;
  if (duration == 0s) return "0s";
  if (duration < 1s) return fmt::format("{}ms", static_cast<double>(duration.count()) / 1000);

  std::string text;
  if (duration >= 1h) text += fmt::format("{}h", duration / 1h);
  if (duration % 1h >= 1min) text += fmt::format("{}m", duration % 1h / 1min);
  if (duration % 1min > 0s) text += fmt::format("{}s", to_seconds(duration % 1min));
  return text;
}

}  // namespace cellbed
