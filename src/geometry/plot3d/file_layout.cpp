#include "geometry/plot3d/read_plot3d.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "overwave/error.hpp"

namespace overwave {
namespace {

constexpr int most_blocks = 100000;

// Sizes from a header are multiplied as doubles, which no header can overflow.
double node_count(const Index3& size) { return 1.0 * size[0] * size[1] * size[2]; }

double block_length(const FileLayout& layout, const Index3& size) {
  return node_count(size) * (layout.dimension * layout.real_width +
                             (layout.iblank ? layout.source->integer_width() : 0));
}

/// What the header calls for, less what the file has.
double shortfall(const FileLayout& layout) {
  auto missing = static_cast<double>(layout.header_end - layout.source->size());
  for (const Index3& size : layout.sizes) missing += block_length(layout, size);
  return missing;
}

/// False unless the file starts with as many positive whole numbers as this layout needs.
bool read_header(FileLayout& layout) {
  const NumberSource& source = *layout.source;
  const auto next = [&] {
    const std::int64_t at = layout.header_end;
    layout.header_end += source.integer_width();
    return layout.header_end <= source.size() ? source.integer(at).value_or(0) : 0;
  };
  const int blocks = layout.counted ? next() : 1;
  if (blocks < 1 || blocks > most_blocks) return false;
  for (int block = 0; block < blocks; ++block) {
    Index3 size{1, 1, 1};
    for (int axis = 0; axis < layout.dimension; ++axis) size[axis] = next();
    if (*std::min_element(size.begin(), size.end()) < 1) return false;
    layout.sizes.push_back(size);
  }
  return true;
}

/// The first block's data look like coordinates and flags, as far as the file has them. Bytes read
/// as the wrong type give wild values.
bool plausible(const FileLayout& layout) {
  constexpr int samples = 4096;
  const NumberSource& source = *layout.source;
  const double nodes = node_count(layout.sizes[0]);
  std::int64_t at = layout.header_end;
  for (int n = 0; n < samples && n < nodes && at + layout.real_width <= source.size(); ++n) {
    if (!(std::abs(source.real(at, layout.real_width)) < 1e20)) return false;
    at += layout.real_width;
  }
  const double flags_start =
      static_cast<double>(layout.header_end) + nodes * layout.dimension * layout.real_width;
  if (!layout.iblank || flags_start >= static_cast<double>(source.size())) return true;
  at = static_cast<std::int64_t>(flags_start);
  bool any_used = false;
  for (std::int64_t n = 0; n < std::llround(nodes) && at + source.integer_width() <= source.size();
       ++n) {
    const std::optional<int> flag = source.integer(at);
    if (!flag || *flag < -most_blocks || *flag > most_blocks) return false;
    any_used = any_used || *flag != 0;
    at += source.integer_width();
  }
  return any_used;
}

/// How well lines or records end where this layout's parts do.
int framing_score(const FileLayout& layout) {
  const NumberSource& source = *layout.source;
  const bool count_apart = source.breaks_at(source.integer_width());
  const double block_end =
      static_cast<double>(layout.header_end) + block_length(layout, layout.sizes[0]);
  const bool block_apart = block_end < 1e15 && source.breaks_at(std::llround(block_end));
  if (count_apart != layout.counted || !source.breaks_at(layout.header_end)) return 0;
  return block_apart ? 2 : 1;
}

/// Larger is likelier. A count of 1 and a 2D block with iblank, for one, have the very length of a
/// 3D block with one i plane and no count. Coordinates seldom pass for flags, so flags win a tie.
auto likelihood(const FileLayout& layout) {
  const double missing = shortfall(layout);
  const bool exact = missing == 0 && !layout.source->cut_short();
  const int framing = framing_score(layout);
  return std::tuple(exact, framing > 0, plausible(layout), framing, exact && layout.iblank,
                    missing >= 0, -std::abs(missing));
}

InputError mismatch(const FileLayout& layout, const std::string& path) {
  const char* remedy = "Copy or write the file again, and check that it is a Plot3D grid.";
  auto left = static_cast<double>(layout.source->size() - layout.header_end);
  for (std::size_t block = 0; block < layout.sizes.size(); ++block) {
    const Index3& size = layout.sizes[block];
    if (left >= block_length(layout, size)) {
      left -= block_length(layout, size);
      continue;
    }
    const double array_length = node_count(size) * layout.real_width;
    const int array = std::min(layout.dimension, static_cast<int>(left / array_length));
    const bool flags = array == layout.dimension;
    auto node =
        static_cast<std::int64_t>((left - array * array_length) /
                                  (flags ? layout.source->integer_width() : layout.real_width));
    std::vector<std::int64_t> index;
    for (int axis = 0; axis < layout.dimension; ++axis) {
      index.push_back(node % size[axis] + 1);
      node /= size[axis];
    }
    return {path,
            fmt::format("the file is truncated: read as {}, it ends in block {} ({} points), "
                        "before {} at index ({})",
                        layout.form(), block + 1,
                        fmt::join(size.begin(), size.begin() + layout.dimension, " x "),
                        flags ? "iblank" : std::string(1, "xyz"[array]), fmt::join(index, ", ")),
            remedy};
  }
  return {path,
          fmt::format("read as {}, the file {} after its last block, block {}", layout.form(),
                      left > 0 ? "has more data" : "is truncated or damaged", layout.sizes.size()),
          remedy};
}

}  // namespace

std::string FileLayout::form() const {
  return fmt::format("{}, {}D{}", source->form(real_width), dimension,
                     iblank ? ", with iblank" : "");
}

FileLayout detect_layout(const std::vector<std::unique_ptr<NumberSource>>& sources,
                         const std::string& path) {
  std::vector<FileLayout> layouts;
  for (const auto& source : sources) {
    for (const auto& [counted, dimension] :
         {std::pair{true, 3}, {true, 2}, {false, 3}, {false, 2}}) {
      FileLayout header{source.get(), counted, dimension, 1, false, {}, 0};
      if (!read_header(header)) continue;
      for (const int width : source->real_widths()) {
        header.real_width = width;
        for (const bool iblank : {false, true}) {
          header.iblank = iblank;
          layouts.push_back(header);
        }
      }
    }
  }
  if (layouts.empty()) {
    throw InputError(path, "the file does not start with the sizes of a Plot3D grid's blocks",
                     "Check that it is a Plot3D grid, and that it is not truncated.");
  }
  const FileLayout& best = *std::max_element(
      layouts.begin(), layouts.end(),
      [](const FileLayout& a, const FileLayout& b) { return likelihood(a) < likelihood(b); });
  if (!std::get<0>(likelihood(best))) throw mismatch(best, path);
  return best;
}

}  // namespace overwave
