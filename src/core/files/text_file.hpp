// Users' text files, however their editor or spreadsheet saved them.
#pragma once

#include <cstdint>
#include <string>

namespace overwave {

struct DecodedText {
  std::string text;     ///< in UTF-8
  std::string guessed;  ///< the code page, if nothing in the file said which it is
};

/// Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Other bytes are in the code
/// page that the first two lines name, as in "# coding: cp1250", or else in the likeliest Windows
/// one. Throws InputError, naming `path`, if they are not text.
DecodedText to_utf8(std::string bytes, const std::string& path);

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
