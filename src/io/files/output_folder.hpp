#pragma once

#include <string>

#include "io/files/disk_file.hpp"
#include "parallel/communicator.hpp"

namespace overwave {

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

  Path operator/(const std::string& name) const { return folder_ / name; }  ///< not collective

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
