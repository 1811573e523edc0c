#include "library/job.hpp"
#include "library/kept_results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

namespace overwave {
namespace {

/// Empty unless overwave wrote it: every summary starts with its format and the program's name.
std::string own_summary(const Path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return "";
  const DiskFile file(path, DiskFile::Mode::read);
  const std::string start = file.read(0, std::min<std::uint64_t>(file.size(), 256));
  if (start.find(R"("program": "overwave")") == std::string::npos) return "";
  return file.read(0, file.size());
}

std::string folder_for(const std::string& name, const RunOptions& options) {
  return options.folder.empty() ? "out/" + name : options.folder;
}

}  // namespace

StopPoll::StopPoll(std::optional<double> wall_limit, std::function<bool()> requested,
                   const Communicator& world)
    : wall_limit_(wall_limit), requested_(std::move(requested)), world_(world) {}

std::optional<std::string> StopPoll::reason_to_stop() {
  if (--countdown_ > 0) return {};
  std::array<double, 2> agreed{requested_ && requested_() ? 1.0 : 0.0, watch_.seconds()};
  world_.max(agreed.data(), agreed.size());
  const auto [requests, now] = agreed;

  // Every rank works from the agreed time, so all count down to the same step.
  constexpr double period = 0.02;
  const double growth = period / std::max(now - last_poll_, period / 2);
  interval_ =
      std::max<std::int64_t>(1, static_cast<std::int64_t>(growth * static_cast<double>(interval_)));
  countdown_ = interval_;
  last_poll_ = now;

  if (requests > 0) return "asked to stop";
  if (wall_limit_ && now >= *wall_limit_)
    return fmt::format("time.wall_limit of {} s reached", *wall_limit_);
  return {};
}

OwnFiles::OwnFiles(const OutputFolder& folder) : folder_(folder), names_(Names{}) {
  const std::string text = own_summary(folder / summary_name);
  if (text.empty()) return;
  const auto summary = nlohmann::json::parse(text, nullptr, false);
  if (!summary.is_object() || !summary.contains("files")) {
    names_.reset();
    return;
  }
  for (const auto& name : summary["files"]) {
    if (name.is_string()) names_->insert(name.get<std::string>());
  }
  names_->insert(summary_name);
}

void OwnFiles::refuse_foreign(const std::vector<std::string>& names) const {
  for (const std::string& name : names) {
    if (!names_ || names_->count(name) > 0 || !is_taken(folder_ / name)) continue;
    throw InputError((folder_ / name).string(),
                     "this file would be replaced, and nothing shows that overwave wrote it",
                     "Choose another folder with -o, or add --overwrite.");
  }
}

std::optional<OwnFiles::Names> OwnFiles::listed(const std::vector<std::string>& names,
                                                bool ended) const {
  if (!names_) return std::nullopt;
  Names list{summary_name};
  for (const std::string& name : *names_) {
    if (is_taken(folder_ / name)) list.insert(name);
  }
  for (const std::string& name : names) {
    if (!ended || is_taken(folder_ / name)) list.insert(name);
  }
  return list;
}

std::string output_folder(const Case& wave_case, const RunOptions& options) {
  return folder_for(wave_case.name(), options);
}

Job::Job(std::string command, std::vector<std::string> files, const std::string& name,
         const RunOptions& options)
    : command_(std::move(command)),
      files_(std::move(files)),
      world_(options.communicator),
      folder_(options.write_files ? folder_for(name, options) : "", world_),
      results_(options.results) {
  if (results_ != nullptr) *results_ = {};
  if (!folder_.exists()) return;
  on_root(world_, [&] {
    own_files_.emplace(folder_);
    if (options.overwrite || options.restart) return;
    own_files_->refuse_foreign(files_);
    own_files_->refuse_foreign({summary_name});
  });
}

OutputSpec Job::output_of(const CaseSpec& spec) const {
  OutputSpec output = spec.output;
  if (folder_.exists()) return output;
  output.snapshots = 0;
  output.pictures = false;
  output.checkpoint_every.reset();
  output.audio_rate.reset();
  return output;
}

void Job::put_table(const std::string& name, std::string text) const {
  if (folder_.exists()) on_root(world_, [&] { replace_file(folder_ / name, text); });
  if (results_ != nullptr) share_from_root(results_->tables[name] = std::move(text), world_);
}

void Job::keep_fields(const std::vector<std::string>& names, const FieldList& field,
                      const Discretisation& discrete) const {
  for (std::size_t n = 0; results_ != nullptr && n < names.size(); ++n)
    keep_field(*results_, names[n], field(n), discrete, world_);
}

void Job::keep_traces(const std::vector<double>& traces, const Discretisation& discrete) const {
  if (results_ != nullptr) overwave::keep_traces(*results_, traces, discrete, world_);
}

void Job::begin(const Summary& summary, const std::vector<std::string>& kept) const {
  if (!folder_.exists()) return;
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
    if (folder_.exists()) write(summary);
    if (results_ != nullptr) results_->summary = summary_json(summary, command_, {});
    return summary;
  } catch (const std::exception& error) {
    if (world_.rank() == 0 && folder_.exists()) write_failure(known(), error.what());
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
