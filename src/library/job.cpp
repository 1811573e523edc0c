#include "library/job.hpp"

#include <algorithm>
#include <utility>

#include "library/summary_json.hpp"
#include "parallel/on_root.hpp"

namespace overwave {
namespace {

std::string folder_for(const std::string& name, const RunOptions& options) {
  return options.folder.empty() ? "out/" + name : options.folder;
}

}  // namespace

std::string output_folder(const Case& wave_case, const RunOptions& options) {
  return folder_for(wave_case.name(), options);
}

Job::Job(std::string command, std::vector<std::string> files, const std::string& name,
         const RunOptions& options)
    : command_(std::move(command)),
      files_(std::move(files)),
      world_(options.communicator),
      folder_(folder_for(name, options), world_) {
  on_root(world_, [&] {
    own_files_.emplace(folder_);
    if (options.overwrite || options.restart) return;
    own_files_->refuse_foreign(files_);
    own_files_->refuse_foreign({summary_name});
  });
}

void Job::begin(const Summary& summary, const std::vector<std::string>& kept) const {
  for (const std::string& name : files_) {
    const bool keep = std::find(kept.begin(), kept.end(), name) != kept.end();
    folder_.remove(keep ? partial_path(name).string() : name);
  }
  write(summary);
}

Summary Job::complete(const std::function<Summary()>& work,
                      const std::function<Summary()>& known) const {
  try {
    Summary summary = work();
    write(summary);
    return summary;
  } catch (const std::exception& error) {
    if (world_.rank() == 0) write_failure(known(), error.what());
    throw;
  }
}

std::string Job::json_of(const Summary& summary) const {
  return summary_json(summary, command_,
                      own_files_->listed(files_, summary.status != Status::running));
}

void Job::write(const Summary& summary) const {
  on_root(world_, [&] { replace_file(folder_ / summary_name, json_of(summary)); });
}

void Job::write_failure(Summary summary, const std::string& message) const {
  summary.status = Status::failed;
  summary.message = message;
  try {
    // On a full disk the old summary's space may be all that there is.
    const std::string text = json_of(summary);
    discard_file(folder_ / summary_name);
    replace_file(folder_ / summary_name, text);
  } catch (const RunError&) {
    // The first failure is the one to report.
  }
}

}  // namespace overwave
