#pragma once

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

}  // namespace overwave
