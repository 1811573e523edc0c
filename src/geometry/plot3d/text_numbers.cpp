#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "geometry/plot3d/read_plot3d.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

constexpr std::string_view separators = " \t\n\f\v,";
constexpr std::size_t longest_number = 100;

bool starts_with_any(std::string_view text, std::string_view characters) {
  return !text.empty() && characters.find(text.front()) != std::string_view::npos;
}

std::size_t count_digits(std::string_view text) {
  std::size_t count = 0;
  while (count < text.size() && text[count] >= '0' && text[count] <= '9') ++count;
  return count;
}

/// The length of a sign and the digits after it; 0 if there are no digits.
std::size_t integer_length(std::string_view text) {
  const std::size_t sign = starts_with_any(text, "+-") ? 1 : 0;
  const std::size_t digits = count_digits(text.substr(sign));
  return digits == 0 ? 0 : sign + digits;
}

/// Removes one number from the front of `text`. In fixed-width output the next may follow at once.
std::optional<double> take_number(std::string_view& text) {
  if (starts_with_any(text, "+")) text.remove_prefix(1);
  std::size_t length = starts_with_any(text, "-") ? 1 : 0;
  length += count_digits(text.substr(length));
  const bool has_point = starts_with_any(text.substr(length), ".");
  if (has_point) length += 1 + count_digits(text.substr(length + 1));
  if (length > longest_number) return std::nullopt;
  std::string plain(text.substr(0, length));
  text.remove_prefix(length);

  // Fortran drops the letter from an exponent of three digits: 0.5-100.
  const bool lettered = starts_with_any(text, "eEdDqQ");
  if (lettered) text.remove_prefix(1);
  const std::size_t exponent = integer_length(text);
  if (lettered || (has_point && exponent == 4 && !starts_with_any(text.substr(4), "."))) {
    plain.append("e").append(text.substr(0, exponent));
    text.remove_prefix(exponent);
  }
  double value = 0;
  const char* end = plain.data() + plain.size();
  const auto result = std::from_chars(plain.data(), end, value);
  const bool ends_well = text.empty() || starts_with_any(text, separators) ||
                         (has_point && starts_with_any(text, "+-"));
  if (result.ec != std::errc() || result.ptr != end || !ends_well) return std::nullopt;
  return value;
}

/// Removes the "3*" of "3*0.5".
double take_repeat_count(std::string_view& text) {
  const std::size_t digits = count_digits(text);
  if (digits == 0 || !starts_with_any(text.substr(digits), "*")) return 1;
  double count = HUGE_VAL;
  std::from_chars(text.data(), text.data() + digits, count);
  text.remove_prefix(digits + 1);
  return count;
}

class TextNumbers final : public NumberSource {
 public:
  TextNumbers(std::string_view text, const std::string& path) {
    // Neighbouring nodes differ, so a true grid spells out one number in four, in two bytes or
    // more.
    const double most_numbers = 2.0 * static_cast<double>(text.size()) + 64;
    std::int64_t line = 1;
    while (!text.empty()) {
      if (text.front() == '\n') {
        ++line;
        if (!ends_line_.empty()) ends_line_.back() = true;
      }
      if (starts_with_any(text, separators)) {
        text.remove_prefix(1);
      } else if (starts_with_any(text, "#!")) {
        text.remove_prefix(std::min(text.find('\n'), text.size()));
      } else {
        const std::string_view start = text.substr(0, 40);
        const auto refuse = [&](const char* cause, const char* remedy) {
          const std::string_view word = start.substr(0, start.find_first_of(separators));
          return InputError(fmt::format("{}:{}", path, line), fmt::format("\"{}\" {}", word, cause),
                            remedy);
        };
        const double repeats = take_repeat_count(text);
        const std::optional<double> value = take_number(text);
        if (!value) {
          // The end of a truncated file is reported later, with its block and index.
          if (text.empty() && !values_.empty()) return;
          throw refuse("is not a number", "A Plot3D grid holds sizes and finite coordinates only.");
        }
        if (static_cast<double>(values_.size()) + repeats > most_numbers) {
          throw refuse("repeats a value more often than a grid in so small a file can",
                       "The file is damaged: write it again.");
        }
        values_.insert(values_.end(), static_cast<std::size_t>(repeats), *value);
        ends_line_.resize(values_.size());
      }
    }
  }

  std::int64_t size() const override { return static_cast<std::int64_t>(values_.size()); }
  int integer_width() const override { return 1; }
  std::vector<int> real_widths() const override { return {1}; }
  std::optional<int> integer(std::int64_t at) const override {
    const double value = values_[at];
    if (value != std::floor(value) || std::abs(value) > 2e9) return std::nullopt;
    return static_cast<int>(value);
  }
  double real(std::int64_t at, int /*width*/) const override { return values_[at]; }
  bool breaks_at(std::int64_t at) const override { return at <= size() && ends_line_[at - 1]; }
  std::string form(int /*real_width*/) const override { return "text"; }

 private:
  std::vector<double> values_;
  std::vector<bool> ends_line_;
};

}  // namespace

std::unique_ptr<NumberSource> text_numbers(std::string_view text, const std::string& path) {
  return std::make_unique<TextNumbers>(text, path);
}

}  // namespace overwave
