#pragma once

#include <cstdint>
#include <string_view>

#include "io/files/disk_file.hpp"
#include "parallel/communicator.hpp"

namespace overwave {

/// The CRC-32 of some bytes that follow others whose CRC-32 is `before`.
std::uint32_t checksum(std::string_view bytes, std::uint32_t before = 0);

/// The CRC-32 of a file from byte `start` on. Collective: the ranks share the reading.
std::uint32_t checksum(const Path& path, std::uint64_t start, const Communicator& world);

}  // namespace overwave
