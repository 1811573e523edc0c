// Users' text files, however their editor or spreadsheet saved them.
#pragma once

#include <cstdint>
#include <string>

namespace overwave {

inline constexpr std::uintmax_t default_max_text_bytes = std::uintmax_t{256} << 20;

/// The bytes of a regular file. `where` is the place that named the file ("wing.toml:12"), or
/// empty. Throws InputError if it is missing, unreadable or larger than `max_bytes`.
std::string read_file_bytes(const std::string& path, const std::string& where,
                            std::uintmax_t max_bytes);

/// `to_utf8`, with "\n" line ends, plain minus signs and plain spaces. Throws InputError, naming
/// `path`, if the bytes are not text.
std::string decode_text(std::string bytes, const std::string& path);

/// `read_file_bytes`, then `decode_text`.
std::string read_text_file(const std::string& path, const std::string& where,
                           std::uintmax_t max_bytes = default_max_text_bytes);

}  // namespace overwave
