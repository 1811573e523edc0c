#include "io/plot/gallery.hpp"

#include <algorithm>

#include "io/files/disk_file.hpp"
#include "io/pictures/canvas.hpp"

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

}  // namespace overwave
