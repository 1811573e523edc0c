// What a case may ask for. Each limit is far above real use; docs/case-file.md states them.
#pragma once

#include <cstddef>

namespace overwave::limits {

inline constexpr std::size_t case_bytes = std::size_t{4} << 20;
inline constexpr std::size_t table_bytes = std::size_t{64} << 20;
inline constexpr std::size_t table_rows = 1000000;
inline constexpr std::size_t table_cells = 5000000;
inline constexpr std::size_t table_line_length = 10000;
inline constexpr double map_samples = 1e11;
inline constexpr std::size_t mesh_bytes = std::size_t{1} << 30;
inline constexpr std::size_t facets = 5000000;  ///< of all bodies together
inline constexpr int key_depth = 16;
inline constexpr std::size_t expression_length = 10000;
inline constexpr std::size_t expression_depth = 100;
inline constexpr std::size_t name_length = 64;
inline constexpr std::size_t parameters = 1000;
inline constexpr std::size_t boundaries = 10000;
inline constexpr std::size_t grids = 10000;
inline constexpr int grids_with_copies = 100000;
inline constexpr int cells_per_axis = 1000000000;
inline constexpr int snapshots = 1000000;
inline constexpr std::size_t sources = 10000;
inline constexpr int receivers = 100000;
inline constexpr double trace_samples = 2.5e8;
inline constexpr int fewest_matched_cells = 4;
inline constexpr int matched_cells = 24;  ///< more would reflect less than rounding error does
inline constexpr int fewest_supergrid_cells = 8;
inline constexpr int layer_cells = 10000;
inline constexpr int mode_number = 100;
inline constexpr double min_scatterer_ka = 1e-12;
inline constexpr double max_scatterer_ka = 2000;

}  // namespace overwave::limits
