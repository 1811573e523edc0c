#include "case/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string_view>
#include <utility>

#include "overwave/error.hpp"

namespace overwave {
namespace {

using namespace std::string_view_literals;

bool begins_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

/// Empty if the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text;
  std::array<char, 4096> chunk{};
  char* in = bytes.data();
  std::size_t in_left = bytes.size();
  for (bool advanced = true; in_left > 0 && advanced;) {
    char* out = chunk.data();
    std::size_t out_left = chunk.size();
    iconv(converter, &in, &in_left, &out, &out_left);
    text.append(chunk.data(), out);
    advanced = out != chunk.data();
  }
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  return text;
}

/// UTF-16 or UTF-32, from the byte-order mark or from the zero bytes of leading ASCII; else null.
const char* wide_encoding(std::string_view bytes) {
  if (begins_with(bytes, "\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (begins_with(bytes, "\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (begins_with(bytes, "\xFF\xFE")) return "UTF-16LE";
  if (begins_with(bytes, "\xFE\xFF")) return "UTF-16BE";
  const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 256);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < 2 * pairs; ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
  if (2 * zeros[1] > pairs) return "UTF-16LE";
  if (2 * zeros[0] > pairs) return "UTF-16BE";
  return nullptr;
}

std::optional<std::string> any_to_utf8(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) return to_utf8(bytes, encoding);
  const auto is_ascii = [](unsigned char c) { return c < 0x80; };
  if (std::all_of(bytes.begin(), bytes.end(), is_ascii)) return bytes;
  for (const char* encoding : {"UTF-8", "WINDOWS-1252"}) {
    if (auto text = to_utf8(bytes, encoding)) return text;
  }
  return to_utf8(bytes, "ISO-8859-1");  // five bytes have no meaning in Windows-1252
}

constexpr std::string_view en_dash = "\u2013";
constexpr std::array<std::pair<std::string_view, std::string_view>, 9> plain_forms{{
    {"\r\n", "\n"},
    {"\r", "\n"},
    {"\xC2\x85", "\n"},
    {"\u2028", "\n"},
    {"\u2212", "-"},
    {"\u00A0", " "},
    {"\u202F", " "},
    {"\u200B", ""},
    {"\uFEFF", ""},
}};

/// Word processors turn the minus of "-1.5" into an en dash. Elsewhere the dash is just text.
bool starts_with_dash_as_minus(std::string_view text) {
  if (!begins_with(text, en_dash) || text.size() == en_dash.size()) return false;
  const auto next = static_cast<unsigned char>(text[en_dash.size()]);
  return std::isdigit(next) != 0 || next == '.';
}

/// The length of the character at the start of `text`, and what to put in its place.
std::pair<std::size_t, std::string_view> plain_form(std::string_view text) {
  for (const auto& [form, plain] : plain_forms) {
    if (begins_with(text, form)) return {form.size(), plain};
  }
  if (starts_with_dash_as_minus(text)) return {en_dash.size(), "-"};
  return {1, text.substr(0, 1)};
}

/// In place: no plain form is longer than what it replaces.
void make_plain(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size();) {
    if (text[at] != '\r' && static_cast<unsigned char>(text[at]) < 0x80) {
      text[kept++] = text[at++];
      continue;
    }
    const auto [length, plain] = plain_form(std::string_view(text).substr(at));
    for (const char c : plain) text[kept++] = c;
    at += length;
  }
  text.resize(kept);
  if (!text.empty() && text.back() == '\x1A') text.pop_back();  // the DOS end-of-file mark
}

}  // namespace

std::string read_file_bytes(const std::string& path, const std::string& where,
                            std::uintmax_t max_bytes) {
  std::error_code error;
  const auto status = std::filesystem::status(path, error);
  const auto refuse = [&](const std::string& cause, const std::string& remedy) {
    return InputError(where, fmt::format("cannot read \"{}\": {}", path, cause), remedy);
  };
  if (error) {
    throw refuse(error.message(), where.empty()
                                      ? "Check the file's name."
                                      : "Check the name. It is relative to the case file.");
  }
  if (!std::filesystem::is_regular_file(status)) {
    throw refuse(std::filesystem::is_directory(status) ? "it is a folder" : "not a regular file",
                 "Give the name of a file.");
  }
  std::ifstream stream(path, std::ios::binary);
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (!stream || error) throw refuse("it cannot be opened", "Check its permissions.");
  if (size > max_bytes) {
    throw refuse(fmt::format("it has {} bytes, and the limit is {} MiB", size, max_bytes >> 20),
                 "Check that this is the file you mean.");
  }
  std::string bytes(size, '\0');
  if (!stream.read(bytes.data(), static_cast<std::streamsize>(size))) {
    throw refuse("it ended early", "Check that nothing is still writing it.");
  }
  return bytes;
}

std::string decode_text(std::string bytes, const std::string& path) {
  std::optional<std::string> text = any_to_utf8(std::move(bytes));
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError(path, "this is not a text file, or it is damaged",
                     "Save it as plain text, best as UTF-8.");
  }
  make_plain(*text);
  return std::move(*text);
}

std::string read_text_file(const std::string& path, const std::string& where,
                           std::uintmax_t max_bytes) {
  return decode_text(read_file_bytes(path, where, max_bytes), path);
}

}  // namespace overwave
