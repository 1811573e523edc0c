#include "io/files/disk_file.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

namespace overwave {
namespace {

std::string reason(int error_number) { return std::generic_category().message(error_number); }

RunError read_error(const Path& path, const std::string& cause) {
  return {path.string(), "cannot read: " + cause, ""};
}

int open_flags(DiskFile::Mode mode) {
  if (mode == DiskFile::Mode::read) return O_RDONLY;
  return mode == DiskFile::Mode::update ? O_RDWR : O_RDWR | O_CREAT | O_TRUNC;
}

/// Returns the system's error number, or zero.
int allocate(int descriptor, std::uint64_t offset, std::uint64_t length) {
  rlimit limit{};
  if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && offset + length > limit.rlim_cur) return EFBIG;
#ifdef __linux__
  int status = 0;
  do {
    status = fallocate(descriptor, 0, static_cast<off_t>(offset), static_cast<off_t>(length));
  } while (status != 0 && errno == EINTR);
  if (status == 0) return 0;
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG) return errno;
#endif
  // Some cluster file systems cannot set space aside, but can say how much there is.
  struct statvfs disk {};
  const bool known = fstatvfs(descriptor, &disk) == 0 && disk.f_blocks > 0;
  return known && disk.f_bavail * disk.f_frsize < length ? ENOSPC : 0;
}

}  // namespace

RunError write_error(const Path& path, int error_number) {
  std::string remedy;
  if (error_number == ENOSPC || error_number == EDQUOT) {
    remedy = "Free some space, lower output.snapshots, or choose another folder with -o.";
  } else if (error_number == EFBIG) {
    remedy = "Raise the limit on file size (ulimit -f), or lower output.snapshots.";
  } else {
    remedy = "Check the folder and its permissions, or choose another with -o.";
  }
  return {path.string(), "cannot write: " + reason(error_number), remedy};
}

DiskFile::DiskFile(Path path, Mode mode)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), open_flags(mode) | O_CLOEXEC, 0666)) {
  if (descriptor_ >= 0) return;
  throw mode == Mode::read ? read_error(path_, reason(errno)) : write_error(path_, errno);
}

DiskFile::~DiskFile() { close(descriptor_); }

std::uint64_t DiskFile::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) throw read_error(path_, reason(errno));
  return static_cast<std::uint64_t>(status.st_size);
}

std::string DiskFile::read(std::uint64_t offset, std::uint64_t length) const {
  std::string bytes(length, '\0');
  for (std::uint64_t done = 0; done < length;) {
    const ssize_t count =
        pread(descriptor_, &bytes[done], length - done, static_cast<off_t>(offset + done));
    if (count == 0) throw read_error(path_, "the file ends early");
    if (count < 0 && errno != EINTR) throw read_error(path_, reason(errno));
    if (count > 0) done += count;
  }
  return bytes;
}

void DiskFile::write(std::uint64_t offset, std::string_view bytes) const {
  for (std::uint64_t done = 0; done < bytes.size();) {
    const ssize_t count =
        pwrite(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (count < 0 && errno != EINTR) throw write_error(path_, errno);
    if (count > 0) done += count;
  }
}

void DiskFile::resize(std::uint64_t length) const {
  if (ftruncate(descriptor_, static_cast<off_t>(length)) != 0) throw write_error(path_, errno);
}

void DiskFile::sync() const {
  // EINVAL: this file system has nothing to flush.
  if (fsync(descriptor_) != 0 && errno != EINVAL) throw write_error(path_, errno);
}

void DiskFile::reserve(std::uint64_t extra) const {
  const std::uint64_t length = size();
  const int error_number = allocate(descriptor_, length, extra);
  if (error_number == 0) return;
  resize(length);
  throw write_error(path_, error_number);
}

void DiskFile::replace_tail(std::string_view old_tail, std::string_view bytes) const {
  const std::uint64_t length = size();
  if (length < old_tail.size()) throw read_error(path_, "another program has cut the file short");
  try {
    write(length - old_tail.size(), bytes);
  } catch (const RunError&) {
    resize(length);
    write(length - old_tail.size(), old_tail);
    throw;
  }
}

Path partial_path(const Path& path) { return path.string() + ".partial"; }

PartialFile::PartialFile(Path target, bool owner)
    : target_(std::move(target)), path_(partial_path(target_)), owner_(owner) {}

PartialFile::~PartialFile() {
  if (owner_) discard_file(path_);
}

void PartialFile::commit() const {
  if (rename(path_.c_str(), target_.c_str()) != 0) throw write_error(target_, errno);
}

void replace_file(const Path& path, std::string_view bytes) {
  const PartialFile partial(path);
  DiskFile(partial.path(), DiskFile::Mode::create).write(0, bytes);
  partial.commit();
}

void discard_file(const Path& path) noexcept { unlink(path.c_str()); }

}  // namespace overwave
