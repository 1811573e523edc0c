#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "case/spec.hpp"
#include "core/stopwatch.hpp"
#include "io/files/disk_file.hpp"
#include "io/named_fields.hpp"
#include "library/device_start.hpp"
#include "overwave/error.hpp"
#include "overwave/run.hpp"
#include "overwave/summary.hpp"

namespace overwave {

/// A duplicate of the caller's communicator, so that our messages never meet theirs.
class PrivateCommunicator : public Communicator {
 public:
  explicit PrivateCommunicator(MPI_Comm callers) : Communicator(duplicate(callers)) {}
  PrivateCommunicator(const PrivateCommunicator&) = delete;
  PrivateCommunicator& operator=(const PrivateCommunicator&) = delete;
  ~PrivateCommunicator() {
    MPI_Comm own = handle();
    MPI_Comm_free(&own);
  }

 private:
  static MPI_Comm duplicate(MPI_Comm callers) {
    int running = 0;
    MPI_Initialized(&running);
    if (running == 0 || !kokkos_is_provided()) {
      throw Error("", "MPI and Kokkos are not running", "Create an overwave::Runtime first.");
    }
    MPI_Comm own = MPI_COMM_NULL;
    MPI_Comm_dup(callers, &own);
    return own;
  }
};

/// Lets all ranks stop at the same step when one is asked to, or when time is up. They confer
/// about every 20 ms, however short a step is.
class StopPoll {
 public:
  /// The wall limit counts from now.
  StopPoll(std::optional<double> wall_limit, std::function<bool()> requested,
           const Communicator& world);

  /// The reason to stop, if there is one. Call it before every step. Collective.
  std::optional<std::string> reason_to_stop();

 private:
  std::optional<double> wall_limit_;
  std::function<bool()> requested_;
  Communicator world_;
  Stopwatch watch_;
  double last_poll_ = 0;
  std::int64_t interval_ = 1;
  std::int64_t countdown_ = 1;
};

inline constexpr const char* summary_name = "summary.json";

/// The files of a folder that overwave wrote, as its summary.json lists them. For one rank's use.
class OwnFiles {
 public:
  using Names = std::set<std::string>;

  explicit OwnFiles(const OutputFolder& folder);

  /// Throws InputError if something else has one of these names.
  void refuse_foreign(const std::vector<std::string>& names) const;

  /// The list for the next summary of a command that may write `names`. Once it has ended, only
  /// those that exist are listed.
  std::optional<Names> listed(const std::vector<std::string>& names, bool ended) const;

 private:
  const OutputFolder& folder_;
  std::optional<Names> names_;  ///< unset under a summary without a list: all count as ours
};

/// The text of summary.json. Values that are unset or not finite are left out.
std::string summary_json(const Summary& summary, const std::string& command,
                         const std::optional<std::set<std::string>>& files);

/// For commands whose only results are files.
inline void require_files(const RunOptions& options, const std::string& command) {
  if (!options.write_files)
    throw InputError(command, "its results are files", "Set RunOptions::write_files.");
}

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

  /// What the case asks for, less the files if there is no folder. Not collective.
  OutputSpec output_of(const CaseSpec& spec) const;

  /// Writes a CSV file, and keeps it for the caller, as the options ask. `text` is that of rank 0.
  void put_table(const std::string& name, std::string text) const;

  /// These keep fields and traces for the caller, if the options ask.
  void keep_fields(const std::vector<std::string>& names, const FieldList& field,
                   const Discretisation& discrete) const;
  void keep_traces(const std::vector<double>& traces, const Discretisation& discrete) const;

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
  Results* results_;
};

}  // namespace overwave
