#include "output/seal.hpp"

#include <fmt/core.h>

#include <string>

#include "output/checksum.hpp"
#include "output/on_root.hpp"

namespace overwave {
namespace {

std::string seal_text(std::uint64_t size, std::uint32_t crc) {
  std::string text =
      fmt::format("overwave: {} bytes, CRC-32 {:08x} from byte {}\n", size, crc, seal_bytes);
  text.resize(seal_bytes, '\0');
  return text;
}

}  // namespace

void seal_file(const Path& path, const Communicator& world) {
  world.together([&] { DiskFile(path, DiskFile::Mode::update).sync(); });
  const std::uint32_t crc = checksum(path, seal_bytes, world);
  on_root(world, [&] {
    const DiskFile file(path, DiskFile::Mode::update);
    file.write(0, seal_text(file.size(), crc));
    file.sync();
  });
}

bool seal_is_intact(const Path& path, const Communicator& world) {
  const std::uint32_t crc = checksum(path, seal_bytes, world);
  bool intact = false;
  on_root(world, [&] {
    const DiskFile file(path, DiskFile::Mode::read);
    intact = file.size() > seal_bytes && file.read(0, seal_bytes) == seal_text(file.size(), crc);
  });
  world.broadcast(&intact, sizeof intact);
  return intact;
}

}  // namespace overwave
