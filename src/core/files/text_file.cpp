#include "core/files/text_file.hpp"

#include <fmt/format.h>

#include <array>
#include <cctype>
#include <filesystem>
#include <fstream>
#include <string_view>
#include <utility>

#include "overwave/error.hpp"

namespace overwave {
namespace {

bool begins_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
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
  std::string text = to_utf8(std::move(bytes), path).text;
  make_plain(text);
  return text;
}

std::string read_text_file(const std::string& path, const std::string& where,
                           std::uintmax_t max_bytes) {
  return decode_text(read_file_bytes(path, where, max_bytes), path);
}

}  // namespace overwave
