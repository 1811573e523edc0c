#include <algorithm>

#include "io/files/disk_file.hpp"
#include "io/pictures/canvas.hpp"
#include "io/plot/gallery.hpp"

namespace overwave {
namespace {

bool is_our_picture(const Path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(std::filesystem::symlink_status(path, ignored)))
    return false;
  const DiskFile file(path, DiskFile::Mode::read);
  const std::string start = file.read(0, std::min<std::uint64_t>(file.size(), 1024));
  return start.empty() || start.find(pictures::signature) != std::string::npos;
}

bool is_file(const Path& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored);
}

/// The file with the grids, if the result has one.
std::optional<Path> field_file(const Path& result) {
  if (is_file(result)) return result;
  std::error_code ignored;
  if (!std::filesystem::is_directory(result, ignored)) {
    throw InputError(result.string(), "there is no such folder or file",
                     "Give the folder that a run wrote, such as out/<case name>.");
  }
  for (const char* name : {"solution.h5", "grid.h5"}) {
    if (is_file(result / name)) return result / name;
  }
  return std::nullopt;
}

PlotReport draw_all(const PlotOptions& options) {
  const std::optional<Path> fields = field_file(options.result);
  Path source = fields ? fields->parent_path() : Path(options.result);
  if (source.empty()) source = ".";
  Gallery gallery;
  gallery.overwrite = options.overwrite;
  gallery.title =
      (std::filesystem::absolute(source) / "").lexically_normal().parent_path().filename().string();
  gallery.report.folder = options.folder.empty() ? source.string() : options.folder;

  if (fields) {
    plot_fields(StoredResult(*fields), options.snapshot, gallery);
  } else if (options.snapshot) {
    throw InputError(options.result, "this folder holds no snapshots", "Leave out --snapshot.");
  }
  // Beside a file that was renamed, the tables may be another run's.
  const bool tables = !fields || fields->filename() == "solution.h5";
  if (tables && is_file(source / "history.csv")) plot_history(source / "history.csv", gallery);
  if (tables && is_file(source / "receivers.csv"))
    plot_receivers(source / "receivers.csv", gallery);
  if (gallery.report.files.empty()) {
    throw InputError(options.result, "there is nothing to plot here",
                     "Give the folder that a run wrote: it holds solution.h5 or history.csv.");
  }
  return gallery.report;
}

}  // namespace

std::string Gallery::add(const std::string& name) {
  std::error_code error;
  std::filesystem::create_directories(report.folder, error);
  if (error) throw write_error(report.folder, error.value());
  const Path path = Path(report.folder) / name;
  if (std::filesystem::exists(std::filesystem::symlink_status(path, error))) {
    if (!overwrite && !is_our_picture(path)) {
      throw InputError(path.string(),
                       "this file would be replaced, and nothing shows that overwave wrote it",
                       "Choose another folder with -o, or add --overwrite.");
    }
    discard_file(path);  // so that no link is written through
  }
  report.files.push_back(name);
  return path.string();
}

PlotReport plot(const PlotOptions& options) {
  PlotReport report;
  on_root(Communicator(options.communicator), [&] { report = draw_all(options); });
  return report;
}

}  // namespace overwave
