#include "library/job.hpp"

#include <algorithm>
#include <utility>

#include "library/summary_json.hpp"
#include "output/on_root.hpp"

namespace overwave {
namespace {

constexpr const char* summary_name = "summary.json";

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
  if (options.overwrite || options.restart) return;
  std::vector<std::string> names = files_;
  names.emplace_back(summary_name);
  folder_.refuse_foreign(names);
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

void Job::write(const Summary& summary) const {
  on_root(world_, [&] { replace_file(folder_ / summary_name, summary_json(summary, command_)); });
}

void Job::write_failure(Summary summary, const std::string& message) const {
  summary.status = Status::failed;
  summary.message = message;
  try {
    // On a full disk the old summary's space may be all that there is.
    const std::string text = summary_json(summary, command_);
    discard_file(folder_ / summary_name);
    replace_file(folder_ / summary_name, text);
  } catch (const RunError&) {
    // The first failure is the one to report.
  }
}

}  // namespace overwave
