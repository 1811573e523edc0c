#include "io/files/checksum_header.hpp"

#include <fmt/core.h>

#include <string>

#include "io/files/checksum.hpp"
#include "parallel/on_root.hpp"

namespace overwave {
namespace {

std::string seal_text(std::uint64_t size, std::uint32_t crc) {
  std::string text = fmt::format("overwave: {} bytes, CRC-32 {:08x} from byte {}\n", size, crc,
                                 checksum_header_bytes);
  text.resize(checksum_header_bytes, '\0');
  return text;
}

}  // namespace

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
