#include "core/files/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>
#include <uchardet.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "overwave/error.hpp"

namespace overwave {
namespace {

using namespace std::string_view_literals;

bool beyond_ascii(unsigned char c) { return c >= 0x80; }

/// Empty if the bytes are not valid in that encoding.
std::optional<std::string> convert(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text;
  std::array<char, 4096> chunk{};
  char* in = bytes.data();
  std::size_t in_left = bytes.size();
  for (bool advanced = true; advanced;) {
    char* out = chunk.data();
    std::size_t out_left = chunk.size();
    // With no input left, iconv gives up a letter that it held back for a combining mark.
    iconv(converter, in_left > 0 ? &in : nullptr, &in_left, &out, &out_left);
    text.append(chunk.data(), out);
    advanced = out != chunk.data();
  }
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  return text;
}

/// For UTF-8 into which a few bytes were pasted from a code page. Empty if they are not few.
std::optional<std::string> with_stray_bytes(std::string_view bytes) {
  constexpr int most_characters = 100000;
  std::string text;
  int sound = 0;
  int stray = 0;
  while (!bytes.empty() && sound + stray < most_characters) {
    const auto lead = static_cast<unsigned char>(bytes[0]);
    std::string letter(bytes.substr(0, lead < 0xC0 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4));
    if (!beyond_ascii(lead) || convert(letter, "UTF-8")) {
      sound += beyond_ascii(lead) ? 1 : 0;
      text += letter;
    } else {
      ++stray;
      letter.resize(1);
      text += convert(letter, "cp1252").value_or("\uFFFD");
    }
    bytes.remove_prefix(letter.size());
  }
  if (!bytes.empty() || sound <= stray) return std::nullopt;
  return text;
}

/// UTF-16 or UTF-32, from the byte-order mark or from the zero bytes of leading ASCII; else null.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.substr(0, 4) == "\xFF\xFE\0\0"sv) return "UTF-32LE";
  if (bytes.substr(0, 4) == "\0\0\xFE\xFF"sv) return "UTF-32BE";
  if (bytes.substr(0, 2) == "\xFF\xFE") return "UTF-16LE";
  if (bytes.substr(0, 2) == "\xFE\xFF") return "UTF-16BE";
  const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 256);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < 2 * pairs; ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
  if (2 * zeros[1] > pairs) return "UTF-16LE";
  if (2 * zeros[0] > pairs) return "UTF-16BE";
  return nullptr;
}

/// The name after "coding:" or "coding=" in a comment on the first two lines, as editors write it.
std::string declared_code_page(std::string_view bytes) {
  for (int number = 0; number < 2; ++number) {
    std::string_view line = bytes.substr(0, bytes.find_first_of("\r\n"));
    bytes.remove_prefix(std::min(bytes.find_first_not_of("\r\n", line.size()), bytes.size()));
    const std::size_t key = std::min(line.find("coding:"), line.find("coding="));
    if (key == std::string_view::npos || line[0] != '#') continue;
    line.remove_prefix(std::min(line.find_first_not_of(' ', key + 7), line.size()));
    line = line.substr(0, 32);
    return {line.begin(), std::find_if(line.begin(), line.end(), [](unsigned char c) {
              return std::isalnum(c) == 0 && c != '-' && c != '_';
            })};
  }
  return "";
}

/// The words that are not all ASCII. The digits and keys around them would only mislead a guess.
std::string foreign_words(std::string_view bytes) {
  std::string words;
  while (!bytes.empty() && words.size() < 4096) {
    const std::string_view word = bytes.substr(0, bytes.find_first_of(" \t\r\n\"';,"));
    if (std::any_of(word.begin(), word.end(), beyond_ascii))
      words.append(word.substr(0, 256)) += ' ';
    bytes.remove_prefix(std::min(word.size() + 1, bytes.size()));
  }
  return words;
}

std::string detected_charset(const std::string& words) {
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  // It gives no answer on as little text as a title.
  for (int repeat = 0; repeat < 8; ++repeat) {
    uchardet_handle_data(detector.get(), words.data(), words.size());
  }
  uchardet_data_end(detector.get());
  return uchardet_get_charset(detector.get());
}

/// The likeliest first. Latin scripts are too alike to tell apart from a few words.
std::vector<const char*> likely_code_pages(std::string_view bytes) {
  constexpr std::array<std::pair<std::string_view, const char*>, 13> by_charset{{
      {"WINDOWS-1251", "cp1251"},
      {"MAC-CYRILLIC", "cp1251"},
      {"WINDOWS-1253", "cp1253"},
      {"ISO-8859-7", "cp1253"},
      {"WINDOWS-1255", "cp1255"},
      {"ISO-8859-8", "cp1255"},
      {"WINDOWS-1256", "cp1256"},
      {"TIS-620", "cp874"},
      {"SHIFT_JIS", "cp932"},
      {"GB18030", "cp936"},
      {"UHC", "cp949"},
      {"EUC-KR", "cp949"},
      {"BIG5", "cp950"},
  }};
  const std::string words = foreign_words(bytes);
  const auto has_pair = [&](auto second_fits) {
    return std::adjacent_find(words.begin(), words.end(), [&](char a, char b) {
             return beyond_ascii(a) && second_fits(b);
           }) != words.end();
  };
  std::vector<const char*> pages;
  const std::string charset = has_pair(beyond_ascii) ? detected_charset(words) : "";
  for (const auto& [name, page] : by_charset) {
    if (name == charset) pages.push_back(page);
  }
  // In these the second byte of a letter may be that of a backslash.
  if (has_pair([](char c) { return c == '\\'; })) pages.insert(pages.end(), {"cp932", "cp950"});
  // Five bytes have no meaning in cp1252, but all have one in Latin-1.
  pages.insert(pages.end(), {"cp1252", "cp1250", "cp932", "latin1"});
  return pages;
}

std::optional<DecodedText> decode(std::string bytes, const std::string& path) {
  const char* const wide = wide_encoding(bytes);
  if (wide == nullptr && std::none_of(bytes.begin(), bytes.end(), beyond_ascii)) {
    return DecodedText{std::move(bytes), ""};
  }
  if (auto text = convert(bytes, wide != nullptr ? wide : "UTF-8")) {
    return DecodedText{std::move(*text), ""};
  }
  if (wide != nullptr) return std::nullopt;
  if (const std::string declared = declared_code_page(bytes); !declared.empty()) {
    if (auto text = convert(bytes, declared.c_str())) return DecodedText{std::move(*text), ""};
    throw InputError(path,
                     fmt::format("it cannot be read as \"{}\", the coding it names", declared),
                     "Name its code page as in \"# coding: cp1250\", or save it as UTF-8.");
  }
  if (auto text = with_stray_bytes(bytes))
    return DecodedText{std::move(*text), "UTF-8 with cp1252"};
  if (bytes.rfind("\xEF\xBB\xBF", 0) == 0) bytes.erase(0, 3);
  for (const char* page : likely_code_pages(bytes)) {
    if (auto text = convert(bytes, page)) return DecodedText{std::move(*text), page};
  }
  return std::nullopt;
}

}  // namespace

DecodedText to_utf8(std::string bytes, const std::string& path) {
  std::optional<DecodedText> decoded = decode(std::move(bytes), path);
  if (!decoded || decoded->text.find('\0') != std::string::npos) {
    throw InputError(path, "this is not a text file, or it is damaged",
                     "Save it as plain text, best as UTF-8.");
  }
  return std::move(*decoded);
}

}  // namespace overwave
