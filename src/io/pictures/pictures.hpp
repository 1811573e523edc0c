// PNG pictures of grids, fields and convergence. Nothing here communicates. Every `draw` function
// throws RunError if its file cannot be written.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "io/pictures/slice.hpp"

namespace overwave {

/// The used cells of each grid family in its own colour, interpolation points, and walls.
void draw_grid(const OversetGrid& overset, const std::string& title, const std::string& path);

/// A pixel's place in the grid that it takes its value from.
struct Sample {
  int pixel;
  Index3 cell;                    ///< its lowest node
  std::array<float, 3> fraction;  ///< from that node, in [0, 1]
  int missing = 0;  ///< a bit for each corner that a body has taken. The others share its weight
};

/// Where the pixels of a field picture lie. It does not depend on the rank or the rank count.
struct FieldSamples {
  std::vector<Slice> slices;
  std::vector<std::vector<Sample>> of_grid;  ///< pixels outside the domain are in none
  int pixels = 0;                            ///< of all slices, one after another
  std::vector<bool> interfaces{};            ///< by pixel: the medium jumps there. It may be empty
};

FieldSamples plan_samples(const OversetGrid& overset, const std::vector<Slice>& slices);

/// Adds the share of the nodes in `box` of one grid to the multilinear interpolant at each pixel.
/// `values` covers exactly `box`, axis 0 fastest; unused nodes are never read. Start from
/// `samples.pixels` zeros, add boxes that tile every grid, on any ranks, and sum over the ranks.
void add_patch(const OversetGrid& overset, const FieldSamples& samples, int grid,
               const IndexBox& box, const double* values, std::vector<double>& pixels);

/// The largest |u|, and where it is.
struct Peak {
  double size = 0;
  Vec3 position;
};

/// In 3D a slice may lie in a nodal plane, or miss a pulse. Those are moved to pass through the
/// peak. Gives nothing if every slice shows something.
std::optional<std::vector<Slice>> move_blank_slices(const FieldSamples& samples,
                                                    const std::vector<double>& pixels,
                                                    const Peak& peak);

/// `label` names the quantity, beside the colour bar.
void draw_field(const OversetGrid& overset, const FieldSamples& samples,
                const std::vector<double>& pixels, const std::string& title,
                const std::string& label, const std::string& path);

/// Error against spacing on logarithmic axes, with a line of slope `order`. Levels whose error is
/// zero or not finite are left out.
void draw_convergence(const std::vector<double>& spacings, const std::vector<double>& errors,
                      int order, const std::string& title, const std::string& path);

}  // namespace overwave
