#include "io/files/checksum.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <string>
#include <vector>

namespace overwave {
namespace {

constexpr std::uint64_t block_bytes = std::uint64_t{1} << 21;

std::string seal_text(std::uint64_t size, std::uint32_t crc) {
  std::string text = fmt::format("overwave: {} bytes, CRC-32 {:08x} from byte {}\n", size, crc,
                                 checksum_header_bytes);
  text.resize(checksum_header_bytes, '\0');
  return text;
}

}  // namespace

std::uint32_t checksum(std::string_view bytes, std::uint32_t before) {
  if (bytes.empty()) return before;
  return crc32_z(before, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

std::uint32_t checksum(const Path& path, std::uint64_t start, const Communicator& world) {
  // Each rank's CRC and the length of its share; doubles hold both exactly.
  std::vector<double> shares(2 * static_cast<std::size_t>(world.size()));
  world.together([&] {
    const DiskFile file(path, DiskFile::Mode::read);
    const std::uint64_t length = std::max(file.size(), start) - start;
    const std::uint64_t rank = world.rank();
    const std::uint64_t begin = start + length * rank / world.size();
    const std::uint64_t end = start + length * (rank + 1) / world.size();
    std::uint32_t crc = 0;
    for (std::uint64_t at = begin; at < end; at += block_bytes) {
      crc = checksum(file.read(at, std::min(block_bytes, end - at)), crc);
    }
    shares[2 * rank] = crc;
    shares[2 * rank + 1] = static_cast<double>(end - begin);
  });
  world.sum(shares.data(), static_cast<int>(shares.size()));

  uLong whole = 0;
  for (std::size_t n = 0; n < shares.size(); n += 2) {
    whole =
        crc32_combine(whole, static_cast<uLong>(shares[n]), static_cast<z_off_t>(shares[n + 1]));
  }
  return whole;
}

std::uint32_t checksum_of_parts(const Path& path, std::vector<Extent> parts,
                                const Communicator& world) {
  std::size_t count = parts.size();
  world.broadcast(&count, sizeof count);
  parts.resize(count);
  world.broadcast(parts.data(), static_cast<int>(count * sizeof(Extent)));
  std::uint32_t sum = 0;
  world.together([&] {
    const DiskFile file(path, DiskFile::Mode::read);
    std::int64_t turn = 0;
    for (const Extent& part : parts) {
      const std::uint64_t end = part.offset + part.length;
      for (std::uint64_t at = part.offset; at < end; at += block_bytes) {
        if (turn++ % world.size() != world.rank()) continue;
        // Each block starts from its place, so that two cannot change places unseen.
        sum += checksum(file.read(at, std::min(block_bytes, end - at)),
                        static_cast<std::uint32_t>(at));
      }
    }
  });
  return static_cast<std::uint32_t>(static_cast<std::uint64_t>(world.sum(sum)));
}

void write_checksum_header(const Path& path, const Communicator& world) {
  world.together([&] { DiskFile(path, DiskFile::Mode::update).sync(); });
  const std::uint32_t crc = checksum(path, checksum_header_bytes, world);
  on_root(world, [&] {
    const DiskFile file(path, DiskFile::Mode::update);
    file.write(0, seal_text(file.size(), crc));
    file.sync();
  });
}

bool matches_checksum_header(const Path& path, const Communicator& world) {
  const std::uint32_t crc = checksum(path, checksum_header_bytes, world);
  bool intact = false;
  on_root(world, [&] {
    const DiskFile file(path, DiskFile::Mode::read);
    intact = file.size() > checksum_header_bytes &&
             file.read(0, checksum_header_bytes) == seal_text(file.size(), crc);
  });
  world.broadcast(&intact, sizeof intact);
  return intact;
}

}  // namespace overwave
