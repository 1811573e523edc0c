// A line of text ahead of an HDF5 file that gives its length and checksum. It covers metadata as
// well as values, and is checked before the HDF5 library reads a byte.
#pragma once

#include <cstdint>

#include "io/files/disk_file.hpp"
#include "parallel/communicator.hpp"

namespace overwave {

/// The user block to leave at the start of the file.
inline constexpr std::uint64_t checksum_header_bytes = 512;

/// Seals a closed file and flushes it to disk. Collective.
void write_checksum_header(const Path& path, const Communicator& world);

/// Whether every byte is as it was when sealed. Collective.
bool matches_checksum_header(const Path& path, const Communicator& world);

}  // namespace overwave
