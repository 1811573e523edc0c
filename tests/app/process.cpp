#include "tests/app/process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <thread>

namespace overwave {
namespace {

std::vector<std::string> command_line(const std::string& arguments, int ranks) {
  std::vector<std::string> words;
  if (ranks > 1) words = {OVERWAVE_MPIEXEC, "-n", std::to_string(ranks)};
  words.emplace_back(OVERWAVE_PROGRAM);
  std::istringstream stream(arguments);
  for (std::string word; stream >> word;) words.push_back(word);
  return words;
}

void redirect(int descriptor, const std::filesystem::path& path, int flags) {
  dup2(open(path.c_str(), flags | O_CLOEXEC, 0600), descriptor);
}

}  // namespace

std::ostream& operator<<(std::ostream& stream, const Outcome& outcome) {
  return stream << "status " << outcome.status << '\n' << outcome.out << outcome.err;
}

Process::Process(const std::filesystem::path& folder, const std::string& arguments, Launch launch)
    : launch_(launch) {
  std::vector<std::string> words = command_line(arguments, launch.ranks);
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);

  id_ = fork();
  if (id_ < 0) throw std::runtime_error("cannot fork");
  if (id_ > 0) return;
  redirect(STDIN_FILENO, "/dev/null", O_RDONLY);
  redirect(STDOUT_FILENO, launch.terminal != nullptr ? launch.terminal : logs_ / "out",
           O_WRONLY | O_CREAT | O_NOCTTY);
  redirect(STDERR_FILENO, logs_ / "err", O_WRONLY | O_CREAT);
  if (launch.file_size_limit > 0) {
    const rlimit limit{launch.file_size_limit, launch.file_size_limit};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  if (can_limit_memory && launch.memory_limit > 0) {
    const rlimit limit{launch.memory_limit, launch.memory_limit};
    setrlimit(RLIMIT_AS, &limit);
  }
  // What Open MPI leaves when it is killed goes with the logs, and it ends a failed job at once.
  setenv("TMPDIR", logs_.path().c_str(), 1);
  setenv("OMPI_MCA_btl_vader_backing_directory", logs_.path().c_str(), 1);
  setenv("OMPI_MCA_odls_base_sigkill_timeout", "0", 1);
  setenv("OMP_NUM_THREADS", "1", 1);
  if (chdir(folder.c_str()) == 0) execvp(pointers[0], pointers.data());
  _exit(127);
}

Process::~Process() {
  if (id_ == 0) return;
  kill_all();
  waitpid(id_, nullptr, 0);
}

std::vector<pid_t> Process::ranks() const {
  if (launch_.ranks == 1) return {id_};
  std::vector<pid_t> children;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/proc", ignored)) {
    const pid_t id = std::atoi(entry.path().filename().c_str());
    if (id > 0 && contents(entry.path() / "status").find(fmt::format("PPid:\t{}\n", id_)) !=
                      std::string::npos) {
      children.push_back(id);
    }
  }
  return children;
}

void Process::kill_all() const {
  for (const pid_t rank : ranks()) kill(rank, SIGKILL);
  kill(id_, SIGKILL);
}

Outcome Process::wait() {
  int status = 0;
  if (!eventually([&] { return waitpid(id_, &status, WNOHANG) == id_; })) {
    kill_all();
    waitpid(id_, &status, 0);
  }
  id_ = 0;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), contents(logs_ / "out"),
          contents(logs_ / "err")};
}

bool eventually(const std::function<bool()>& condition) {
  const auto deadline =
      std::chrono::steady_clock::now() + std::chrono::minutes(sanitized ? 100 : 5);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
  return true;
}

}  // namespace overwave
