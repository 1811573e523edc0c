#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "io/files/output_folder.hpp"
#include "library/own_files.hpp"
#include "library/private_communicator.hpp"
#include "overwave/run.hpp"

namespace overwave {

/// One command's use of its output folder: claimed at once, so that a bad one fails before
/// set-up, and cleared only by `begin`, so that bad input costs no earlier results. Collective.
class Job {
 public:
  /// `files` are all that the command may write, besides summary.json.
  Job(std::string command, std::vector<std::string> files, const Case& wave_case,
      const RunOptions& options)
      : Job(std::move(command), std::move(files), wave_case.name(), options) {}

  /// For work without a case. Its folder is out/<name> unless the options give one.
  Job(std::string command, std::vector<std::string> files, const std::string& name,
      const RunOptions& options);

  const Communicator& world() const { return world_; }
  const OutputFolder& folder() const { return folder_; }

  /// Removes the command's earlier files, but for those `kept`, and marks the summary as running.
  void begin(const Summary& summary, const std::vector<std::string>& kept = {}) const;

  /// Writes the summary that `work` returns. If it throws, writes `known()` as failed instead.
  Summary complete(const std::function<Summary()>& work,
                   const std::function<Summary()>& known) const;

 private:
  std::string json_of(const Summary& summary) const;
  void write(const Summary& summary) const;
  void write_failure(Summary summary, const std::string& message) const;

  std::string command_;
  std::vector<std::string> files_;
  PrivateCommunicator world_;
  OutputFolder folder_;
  std::optional<OwnFiles> own_files_;  ///< on the root
};

}  // namespace overwave
