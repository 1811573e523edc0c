#include "geometry/plot3d/read_plot3d.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <utility>

#include "core/files/text_file.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

using namespace std::string_view_literals;

constexpr std::uintmax_t most_bytes = std::uintmax_t{2} << 30U;

/// Products of three coordinates must stay finite when squared.
constexpr double largest_coordinate = 1e30;

/// A header's small integers have two zero bytes in a row. Among texts only UTF-32 has.
bool is_binary(std::string_view bytes) {
  const std::string_view start = bytes.substr(0, 4);
  return bytes.substr(0, 16).find("\0\0"sv) != std::string_view::npos &&
         start != "\xFF\xFE\0\0"sv && start != "\0\0\xFE\xFF"sv;
}

/// Advances `at` past the block.
Plot3dBlock read_block(const FileLayout& layout, std::size_t number, std::int64_t& at,
                       const std::string& path) {
  const NumberSource& source = *layout.source;
  Plot3dBlock block{{layout.dimension, {{}, layout.sizes[number]}, {}, {}}, {}};
  NodeTable& table = block.table;
  table.points.resize(table.nodes.size());
  const auto refuse = [&](const Index3& node, const std::string& cause) {
    const Index3 index = shifted(node, {1, 1, 1});
    return InputError(
        path,
        fmt::format("block {}, index ({}): {}", number + 1,
                    fmt::join(index.begin(), index.begin() + layout.dimension, ", "), cause),
        fmt::format("The file was read as {}. Check it, or write it again.", layout.form()));
  };
  for (int c = 0; c < layout.dimension; ++c) {
    for_each_node(table.nodes, [&](const Index3& node) {
      const double value = source.real(at, layout.real_width);
      if (!(std::abs(value) < largest_coordinate)) {
        throw refuse(node, fmt::format("{} is {}", "xyz"[c], value));
      }
      table[node][c] = value;
      at += layout.real_width;
    });
  }
  if (!layout.iblank) return block;
  for_each_node(table.nodes, [&](const Index3& node) {
    const std::optional<int> flag = source.integer(at);
    if (!flag) throw refuse(node, "iblank is not a whole number");
    if (*flag == 0) block.blanked.push_back(node);
    at += source.integer_width();
  });
  return block;
}

}  // namespace

Plot3dFile parse_plot3d(std::string bytes, const std::string& path) {
  std::vector<std::unique_ptr<NumberSource>> sources;
  if (is_binary(bytes)) {
    sources = binary_numbers(bytes);
  } else {
    sources.push_back(text_numbers(decode_text(std::move(bytes), path), path));
  }
  const FileLayout layout = detect_layout(sources, path);
  Plot3dFile file{layout.form(), {}};
  std::int64_t at = layout.header_end;
  for (std::size_t number = 0; number < layout.sizes.size(); ++number) {
    file.blocks.push_back(read_block(layout, number, at, path));
  }
  return file;
}

Plot3dFile read_plot3d(const std::string& path, const std::string& where) {
  return parse_plot3d(read_file_bytes(path, where, most_bytes), path);
}

}  // namespace overwave
