// Plain files, with every failure turned into a RunError that names the file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "overwave/error.hpp"
#include "parallel/communicator.hpp"

namespace overwave {

using Path = std::filesystem::path;

/// "PATH: cannot write: ...", with the remedy that suits the system's error number.
RunError write_error(const Path& path, int error_number);

class DiskFile {
 public:
  enum class Mode { read, update, create };

  DiskFile(Path path, Mode mode);
  DiskFile(const DiskFile&) = delete;
  DiskFile& operator=(const DiskFile&) = delete;
  ~DiskFile();

  std::uint64_t size() const;
  std::string read(std::uint64_t offset, std::uint64_t length) const;
  void write(std::uint64_t offset, std::string_view bytes) const;
  void resize(std::uint64_t length) const;
  void sync() const;

  /// Claims disk space for `extra` more bytes, which may lengthen the file. If there is no room
  /// it throws and leaves the file as it was.
  void reserve(std::uint64_t extra) const;

  /// Writes `bytes` over the `old_tail` that ends the file. If that fails the tail is put back.
  void replace_tail(std::string_view old_tail, std::string_view bytes) const;

 private:
  Path path_;
  int descriptor_;
};

/// Where a file is built before it takes the place of `path`.
Path partial_path(const Path& path);

/// A file that is built under another name, and removed unless it is committed.
class PartialFile {
 public:
  /// Of several processes that share the file, one is its `owner`.
  explicit PartialFile(Path target, bool owner = true);
  PartialFile(const PartialFile&) = delete;
  PartialFile& operator=(const PartialFile&) = delete;
  ~PartialFile();

  const Path& path() const { return path_; }

  /// Puts it in the target's place, in one step.
  void commit() const;

 private:
  Path target_, path_;
  bool owner_;
};

/// Writes a whole file, so that a reader sees the old one or the new one and never a part.
void replace_file(const Path& path, std::string_view bytes);

/// Removes a file if it can; for tidying up after another failure.
void discard_file(const Path& path) noexcept;

/// Whether anything has this name, even a broken link.
bool is_taken(const Path& path);

/// A folder of results, held against other runs for as long as this object lives.
/// Methods are collective unless they say otherwise.
class OutputFolder {
 public:
  /// Creates the folder. Throws RunError if it cannot be written, InputError if it is in use.
  OutputFolder(Path folder, const Communicator& world);
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;
  ~OutputFolder();

  /// An empty path stands for no folder, and gives empty paths. Not collective.
  bool exists() const { return !folder_.empty(); }
  Path operator/(const std::string& name) const { return exists() ? folder_ / name : Path(); }

  /// The last command in this folder was killed. Not collective.
  bool interrupted() const { return interrupted_; }

  bool holds(const std::string& name) const;

  /// Removes a file, and any part of it that a killed run left.
  void remove(const std::string& name) const;

 private:
  void claim();

  Path folder_;
  Communicator world_;
  int lock_ = -1;
  bool created_ = false;
  bool interrupted_ = false;
};

}  // namespace overwave
