// Runs the overwave executable as a user would.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <ostream>
#include <string>
#include <vector>

#include "tests/io/scratch.hpp"

namespace overwave {

struct Outcome {
  int status;  ///< 128 + N if signal N ended it
  std::string out, err;
};
std::ostream& operator<<(std::ostream& stream, const Outcome& outcome);

struct Launch {
  int ranks = 1;                      ///< more than one goes through mpiexec
  std::uint64_t file_size_limit = 0;  ///< zero for none
  const char* terminal = nullptr;     ///< takes standard output in place of a file
  std::uint64_t memory_limit = 0;     ///< on the address space; zero for none
};

#ifdef __SANITIZE_ADDRESS__
inline constexpr bool sanitized = true;
#else
inline constexpr bool sanitized = false;
#endif

/// A sanitizer's shadow takes terabytes of addresses, and a GPU's driver many gigabytes.
inline constexpr bool can_limit_memory = !sanitized && !OVERWAVE_ON_GPU;

class Process {
 public:
  /// `arguments` are split at spaces, and `folder` is the working directory.
  Process(const std::filesystem::path& folder, const std::string& arguments, Launch launch = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// The process ids of the ranks.
  std::vector<pid_t> ranks() const;

  /// SIGKILL to the ranks and their launcher.
  void kill_all() const;

  /// Kills a program that hangs.
  Outcome wait();

 private:
  Scratch logs_;
  Launch launch_;
  pid_t id_ = 0;
};

/// Returns false if five minutes pass first, or 100 under sanitizers: many ranks on a busy machine
/// are very slow.
bool eventually(const std::function<bool()>& condition);

}  // namespace overwave
