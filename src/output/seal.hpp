// A line of text ahead of an HDF5 file that gives its length and checksum. It covers metadata as
// well as values, and is checked before the HDF5 library reads a byte.
#pragma once

#include <cstdint>

#include "output/disk_file.hpp"
#include "parallel/communicator.hpp"

namespace overwave {

/// The user block to leave at the start of the file.
inline constexpr std::uint64_t seal_bytes = 512;

/// Seals a closed file and flushes it to disk. Collective.
void seal_file(const Path& path, const Communicator& world);

/// Whether every byte is as it was when sealed. Collective.
bool seal_is_intact(const Path& path, const Communicator& world);

}  // namespace overwave
