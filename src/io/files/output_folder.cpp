#include "io/files/disk_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <thread>
#include <utility>

namespace overwave {
namespace {

constexpr const char* lock_name = "overwave.lock";

/// Returns the open lock file, or -1 if another process holds it. Where the file system has no
/// locks, the file alone is held.
int try_lock(const Path& folder) {
  const int lock = open((folder / lock_name).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (lock < 0) throw write_error(folder, errno);
  const bool busy = flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  struct stat status {};
  const bool unlinked = fstat(lock, &status) == 0 && status.st_nlink == 0;
  if (!busy && !unlinked) return lock;
  close(lock);
  return -1;
}

}  // namespace

bool is_taken(const Path& path) {
  std::error_code ignored;
  return std::filesystem::exists(std::filesystem::symlink_status(path, ignored));
}

OutputFolder::OutputFolder(Path folder, const Communicator& world)
    : folder_(std::move(folder)), world_(world) {
  if (!exists()) return;
  on_root(world_, [&] { claim(); });
  world_.broadcast(&interrupted_, sizeof interrupted_);
}

void OutputFolder::claim() {
  // The ranks of a job whose launcher was killed take a moment to follow it.
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(5);
  while (std::chrono::steady_clock::now() < deadline) {
    std::error_code error;
    created_ = std::filesystem::create_directories(folder_, error);
    if (error) throw write_error(folder_, error.value());
    interrupted_ = is_taken(folder_ / lock_name);
    lock_ = try_lock(folder_);
    if (lock_ >= 0) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
  throw InputError(folder_.string(), "another run is writing to this folder",
                   "Wait for it to end, or choose another folder with -o.");
}

OutputFolder::~OutputFolder() {
  if (lock_ < 0) return;
  discard_file(folder_ / lock_name);
  close(lock_);
  if (created_) rmdir(folder_.c_str());  // succeeds only if nothing was written
}

bool OutputFolder::holds(const std::string& name) const {
  bool found = exists() && world_.rank() == 0 && is_taken(folder_ / name);
  world_.broadcast(&found, sizeof found);
  return found;
}

void OutputFolder::remove(const std::string& name) const {
  on_root(world_, [&] {
    const Path path = folder_ / name;
    discard_file(partial_path(path));
    if (unlink(path.c_str()) != 0 && errno != ENOENT) throw write_error(path, errno);
  });
}

}  // namespace overwave
