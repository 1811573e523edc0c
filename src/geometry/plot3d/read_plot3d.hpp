// Reading a Plot3D file: its numbers, the layout that explains them, and its blocks.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/node_table.hpp"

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

/// What the numbers of a Plot3D file mean. The file itself does not say.
struct FileLayout {
  const NumberSource* source = nullptr;
  bool counted = false;  ///< the file starts with the number of blocks
  int dimension = 3;
  int real_width = 1;
  bool iblank = false;
  std::vector<Index3> sizes;
  std::int64_t header_end = 0;

  /// Such as "text, 3D, with iblank".
  std::string form() const;
};

/// The layout whose header accounts for exactly the data that follow it. Throws InputError; for a
/// truncated file it names the block and index at which the likeliest layout runs out.
FileLayout detect_layout(const std::vector<std::unique_ptr<NumberSource>>& sources,
                         const std::string& path);

struct Plot3dBlock {
  NodeTable table;
  std::vector<Index3> blanked;  ///< where iblank is 0
};

struct Plot3dFile {
  std::string form;  ///< such as "Fortran records, big endian, single precision, 3D"
  std::vector<Plot3dBlock> blocks;
};

/// Reads a Plot3D grid of any form, as it stands; `path` is for messages. Memory is bounded by a
/// multiple of the size of `bytes`. Throws InputError.
Plot3dFile parse_plot3d(std::string bytes, const std::string& path);

/// `where` is the place that named the file.
Plot3dFile read_plot3d(const std::string& path, const std::string& where);

}  // namespace overwave
