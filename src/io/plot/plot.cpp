#include "overwave/plot.hpp"

#include "io/files/disk_file.hpp"
#include "io/plot/plot_fields.hpp"
#include "io/plot/plot_tables.hpp"
#include "parallel/on_root.hpp"

namespace overwave {
namespace {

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

PlotReport plot(const PlotOptions& options) {
  PlotReport report;
  on_root(Communicator(options.communicator), [&] { report = draw_all(options); });
  return report;
}

}  // namespace overwave
