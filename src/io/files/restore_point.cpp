#include "io/files/restore_point.hpp"

#include <algorithm>
#include <utility>

#include "io/files/checksum.hpp"

namespace overwave {
namespace {

std::vector<Extent> gaps_in_bulk(const RestorePoint& point) {
  std::vector<Extent> gaps;
  std::int64_t start = 0;
  for (const Extent& extent : point.bulk) {
    if (extent.offset > start) gaps.push_back({start, extent.offset - start});
    start = extent.offset + extent.length;
  }
  if (point.size > start) gaps.push_back({start, point.size - start});
  return gaps;
}

std::int64_t fingerprint(const DiskFile& file, const std::vector<Extent>& bulk) {
  constexpr std::size_t samples = 256;
  constexpr std::int64_t sample_bytes = 4096;
  std::uint32_t crc = 0;
  for (std::size_t n = 0; n < bulk.size(); n += 1 + bulk.size() / samples) {
    const std::int64_t length = std::min(bulk[n].length, sample_bytes);
    crc = checksum(file.read(bulk[n].offset + (bulk[n].length - length) / 2, length), crc);
  }
  return crc;
}

}  // namespace

RestorePoint make_restore_point(const Path& path, std::vector<Extent> bulk) {
  std::sort(bulk.begin(), bulk.end(),
            [](const Extent& a, const Extent& b) { return a.offset < b.offset; });
  const DiskFile file(path, DiskFile::Mode::read);
  RestorePoint point{static_cast<std::int64_t>(file.size()), std::move(bulk), {}, 0};
  for (const Extent& gap : gaps_in_bulk(point)) {
    const std::string bytes = file.read(gap.offset, gap.length);
    point.metadata.insert(point.metadata.end(), bytes.begin(), bytes.end());
  }
  point.fingerprint = fingerprint(file, point.bulk);
  return point;
}

bool can_restore(const Path& path, const RestorePoint& point) {
  const DiskFile file(path, DiskFile::Mode::read);
  const bool holds_bulk =
      point.bulk.empty() ||
      static_cast<std::int64_t>(file.size()) >= point.bulk.back().offset + point.bulk.back().length;
  return holds_bulk && fingerprint(file, point.bulk) == point.fingerprint;
}

void restore(const Path& path, const RestorePoint& point) {
  const DiskFile file(path, DiskFile::Mode::update);
  const char* next = reinterpret_cast<const char*>(point.metadata.data());
  for (const Extent& gap : gaps_in_bulk(point)) {
    file.write(gap.offset, {next, static_cast<std::size_t>(gap.length)});
    next += gap.length;
  }
  file.resize(point.size);
}

}  // namespace overwave
