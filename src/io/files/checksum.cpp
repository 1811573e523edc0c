#include "io/files/checksum.hpp"

#include <zlib.h>

#include <algorithm>
#include <vector>

namespace overwave {

std::uint32_t checksum(std::string_view bytes, std::uint32_t before) {
  if (bytes.empty()) return before;
  return crc32_z(before, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

std::uint32_t checksum(const Path& path, std::uint64_t start, const Communicator& world) {
  constexpr std::uint64_t block = std::uint64_t{1} << 21;
  // Each rank's CRC and the length of its share; doubles hold both exactly.
  std::vector<double> shares(2 * static_cast<std::size_t>(world.size()));
  world.together([&] {
    const DiskFile file(path, DiskFile::Mode::read);
    const std::uint64_t length = std::max(file.size(), start) - start;
    const std::uint64_t rank = world.rank();
    const std::uint64_t begin = start + length * rank / world.size();
    const std::uint64_t end = start + length * (rank + 1) / world.size();
    std::uint32_t crc = 0;
    for (std::uint64_t at = begin; at < end; at += block) {
      crc = checksum(file.read(at, std::min(block, end - at)), crc);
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

}  // namespace overwave
