// The numbers of a Plot3D file, before anything is known about what they mean.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace overwave {

/// Places and widths count numbers in a text file, and bytes of data in a binary one.
class NumberSource {
 public:
  virtual ~NumberSource() = default;

  virtual std::int64_t size() const = 0;
  virtual int integer_width() const = 0;
  virtual std::vector<int> real_widths() const = 0;

  /// Nothing if what stands there is not a whole number. The place must be within the size.
  virtual std::optional<int> integer(std::int64_t at) const = 0;
  virtual double real(std::int64_t at, int width) const = 0;

  /// A line or a record ends just before this place.
  virtual bool breaks_at(std::int64_t at) const = 0;

  /// Such as "raw binary, big endian, single precision".
  virtual std::string form(int real_width) const = 0;

  /// The last record is incomplete.
  virtual bool cut_short() const { return false; }
};

/// Reads Fortran's list-directed and fixed-width output. Throws InputError, naming the line.
std::unique_ptr<NumberSource> text_numbers(std::string_view text, const std::string& path);

/// Every way to read the bytes that their framing allows: Fortran records, then raw binary, in
/// either byte order. The bytes must outlive the sources.
std::vector<std::unique_ptr<NumberSource>> binary_numbers(std::string_view bytes);

}  // namespace overwave
