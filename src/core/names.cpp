#include "core/names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

namespace overwave {
namespace {

constexpr std::size_t max_shown_length = 80;
constexpr std::size_t max_listed_names = 40;

/// Insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::vector<std::size_t>> d(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        d[i][j] = i + j;
        continue;
      }
      const std::size_t replace = a[i - 1] == b[j - 1] ? 0 : 1;
      d[i][j] = std::min({d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + replace});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
      }
    }
  }
  return d[a.size()][b.size()];
}

/// From 0 (the same but for capitals) to 1. A name inside the other, "tol" say, counts as close.
double unlikeness(const std::string& typed, const std::string& valid) {
  const std::string a = lower_case(typed.substr(0, max_shown_length));
  const std::string b = lower_case(valid.substr(0, max_shown_length));
  const double share = static_cast<double>(edit_distance(a, b)) /
                       static_cast<double>(std::max({a.size(), b.size(), std::size_t{1}}));
  const bool inside = a.find(b) != std::string::npos || b.find(a) != std::string::npos;
  return inside && std::min(a.size(), b.size()) >= 3 ? share / 2 : share;
}

}  // namespace

bool contains(const Names& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

std::string lower_case(std::string text) {
  for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return text;
}

std::string in_quotes(const std::string& text) {
  std::size_t length = std::min(text.size(), max_shown_length);
  const auto continues_character = [](unsigned char c) { return (c & 0xC0U) == 0x80U; };
  while (length > 0 && length < text.size() && continues_character(text[length])) --length;
  std::string shown = text.substr(0, length);
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return '"' + shown + (length < text.size() ? "..." : "") + '"';
}

std::string suggest(const std::string& name, const Names& valid) {
  if (valid.empty()) return "None is defined.";
  const auto nearest = std::min_element(valid.begin(), valid.end(), [&](auto& a, auto& b) {
    return unlikeness(name, a) < unlikeness(name, b);
  });
  std::string guess = unlikeness(name, *nearest) <= 0.5
                          ? fmt::format("Did you mean \"{}\"?", *nearest)
                          : fmt::format("The nearest is \"{}\".", *nearest);
  if (valid.size() == 1 || valid.size() > max_listed_names) return guess;
  return fmt::format("{} Valid here: {}.", guess, fmt::join(valid, ", "));
}

}  // namespace overwave
