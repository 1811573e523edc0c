#include "io/trace_log.hpp"

#include <cstring>
#include <string>
#include <string_view>

#include "io/files/checksum.hpp"

namespace overwave {

LoggedTraces extend_trace_log(const Path& path, const std::vector<double>& traces,
                              const LoggedTraces& logged) {
  const std::string_view all(reinterpret_cast<const char*>(traces.data()),
                             traces.size() * sizeof(double));
  const std::size_t start = logged.count * sizeof(double);
  // The last checkpoint may rely on the file. A restart writes the same bytes over its start.
  const DiskFile file(path, is_taken(path) ? DiskFile::Mode::update : DiskFile::Mode::create);
  file.write(start, all.substr(start));
  file.sync();
  return {static_cast<std::int64_t>(traces.size()), checksum(all.substr(start), logged.checksum)};
}

std::vector<double> read_trace_log(const Path& path, const LoggedTraces& logged) {
  const std::size_t length = logged.count * sizeof(double);
  std::string bytes;
  if (is_taken(path)) {
    const DiskFile file(path, DiskFile::Mode::read);
    if (file.size() >= length) bytes = file.read(0, length);
  }
  if (bytes.size() != length || checksum(bytes) != logged.checksum) {
    throw InputError(path.string(),
                     "the checkpoint keeps its traces in this file, which is missing or damaged",
                     "Put back the file that goes with the checkpoint, or start again with "
                     "--overwrite in place of --restart.");
  }
  std::vector<double> traces(logged.count);
  std::memcpy(traces.data(), bytes.data(), length);
  return traces;
}

}  // namespace overwave
