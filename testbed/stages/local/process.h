#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <sys/types.h>

namespace cellbed {

struct ProcessCommand {
  std::vector<std::string> words;                  ///< The program's path, and its arguments.
  std::map<std::string, std::string> environment;  ///< Added to ours.

  /// Added to our niceness. Only root may lower it, and for anyone else that does nothing.
  int niceness = 0;

  /// Waking up does not take the processor from whoever woke it (SCHED_BATCH).
  bool is_batch = false;

  /// A command line of the user's. Whatever it starts dies with the launcher too.
  static ProcessCommand shell(const std::string& line);
};

/// A child in a process group of its own, so that Ctrl-C reaches only the launcher. It cannot
/// outlive this object, nor the launcher, even if that is killed with SIGKILL.
class Process {
 public:
  /// Call it on a thread that outlives the child. Appends the child's output to `log`.
  Process(const ProcessCommand& command, const std::filesystem::path& log);
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  /// To the whole group.
  void signal(int number) const;

  /// Once it has ended, how: "exited with status 2".
  std::optional<std::string> ending() const;
  bool has_succeeded() const;

 private:
  pid_t pid_ = 0;
  int lifeline_ = -1;  ///< The write end of a pipe, which closes however the launcher ends.
};

/// The file of this very program.
std::filesystem::path own_path();

}  // namespace cellbed
