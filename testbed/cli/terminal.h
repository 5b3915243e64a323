#pragma once

#include <chrono>
#include <functional>
#include <mutex>
#include <string>

#include "model/time.h"

namespace cellbed {

/// From now on, the first SIGINT or SIGTERM only sets the flag below. The second ends the process.
void catch_interrupts();
bool is_interrupted();

class Stopwatch {
 public:
  Duration elapsed() const {
    return std::chrono::duration_cast<Duration>(std::chrono::steady_clock::now() - start_);
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// Progress on standard error: one line that keeps changing in a terminal, and a line every few
/// seconds in a log. Any thread may use it.
class ProgressLine {
 public:
  ProgressLine();
  ~ProgressLine();

  /// Calls `text` only when a new line is due.
  void show(const std::function<std::string()>& text);

 private:
  bool is_terminal_;
  Stopwatch stopwatch_;
  std::mutex mutex_;
  Duration last_shown_{};
};

}  // namespace cellbed
