// A line of text ahead of an HDF5 file that gives its length and checksum. It covers metadata as
// well as values, and is checked before the HDF5 library reads a byte.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "io/files/hdf5_file.hpp"

namespace overwave {

/// The CRC-32 of some bytes that follow others whose CRC-32 is `before`.
std::uint32_t checksum(std::string_view bytes, std::uint32_t before = 0);

/// The CRC-32 of a file from byte `start` on. Collective: the ranks share the reading.
std::uint32_t checksum(const Path& path, std::uint64_t start, const Communicator& world);

/// A checksum of the parts of a file that rank 0 names. That of two lists together is the sum of
/// theirs, so a growing file need be read only once. Collective: the ranks share the reading.
std::uint32_t checksum_of_parts(const Path& path, std::vector<Extent> parts,
                                const Communicator& world);

/// The user block to leave at the start of the file.
inline constexpr std::uint64_t checksum_header_bytes = 512;

/// Seals a closed file and flushes it to disk. Collective.
void write_checksum_header(const Path& path, const Communicator& world);

/// Whether every byte is as it was when sealed. Collective.
bool matches_checksum_header(const Path& path, const Communicator& world);

}  // namespace overwave
