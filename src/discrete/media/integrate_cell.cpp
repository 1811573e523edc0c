// The shares of a cell that holds a jump. Along each line through the cell, a static field is
// linear in the integral of the density. The corners' hat functions are products of such fields.
// They give the mass of air to the nodes in air, and are exact for a flat layer at any contrast.
#include <algorithm>
#include <cmath>

#include "discrete/media/medium_tile.hpp"

namespace overwave {
namespace {

/// The ends of the parts that an axis is cut into. They have the breaks among them, so a jump that
/// lies along the grid's lines is in its exact place.
std::vector<double> ends_of_parts(std::vector<double> breaks, int parts) {
  std::sort(breaks.begin(), breaks.end());
  breaks.push_back(1);
  std::vector<double> ends{0};
  for (const double to : breaks) {
    const double from = ends.back();
    if (to < 1 && (to - from < 1e-6 || to > 1 - 1e-6)) continue;
    const int count = 1 + static_cast<int>((to - from) * parts * (1 - 1e-4));
    for (int n = 1; n <= count; ++n) ends.push_back(from + (to - from) * n / count);
  }
  return ends;
}

struct CellPart {
  MediumPoint medium;
  Vec3 size;
  Vec3 rise;        ///< of the static field along each axis, from 0 to 1 over the cell
  Vec3 resistance;  ///< of the whole lines through it
};

void find_static_fields(const IndexBox& box, int axis, std::vector<CellPart>& parts) {
  for_each_node(box.face(axis, 0), [&](const Index3& first) {
    const auto part = [&](int n) -> CellPart& {
      return parts[box.offset(shifted(first, axis, n))];
    };
    double total = 0;
    for (int n = 0; n < box.hi[axis]; ++n) {
      const double own = part(n).medium.density * part(n).size[axis];
      part(n).rise[axis] = total + own / 2;
      total += own;
    }
    for (int n = 0; n < box.hi[axis]; ++n) {
      part(n).rise[axis] /= total;
      part(n).resistance[axis] = total;
    }
  });
}

/// An edge with the conductance g between the masses a and b swings with g (1 / a + 1 / b), and no
/// mode of the grid is faster than all its edges. An even medium gives 4 c^2. Flat layers never
/// give more, but a slanting jump may, and then the lighter mass is raised.
void bound_stiffness(CellShares& shares, int dimension, double fastest) {
  const auto raise = [&](int corner, double least) {
    if (shares.mass[corner] >= least) return;
    shares.lossy_mass[corner] *= least / shares.mass[corner];
    shares.mass[corner] = least;
  };
  for (int axis = 0; axis < dimension; ++axis) {
    for (int low = 0; low < 1 << dimension; ++low) {
      int light = low, heavy = low | 1 << axis;
      if (light == heavy) continue;
      if (shares.mass[light] > shares.mass[heavy]) std::swap(light, heavy);
      const double most = 4 * fastest * fastest / shares.conductance[axis][low];
      raise(heavy, 2 / most);
      raise(light, 1 / (most - 1 / shares.mass[heavy]));
    }
  }
}

}  // namespace

CellShares integrate_cell(const GridMedium& medium, const Index3& cell,
                          std::array<std::vector<double>, 3> breaks, double fastest) {
  const int dimension = medium.grid.dimension;
  IndexBox box;
  std::array<bool, 3> image{};  // beyond a wall, where it must mirror the cell inside exactly
  for (int k = 0; k < dimension; ++k) {
    image[k] = !medium.grid.periodic[k] &&
               (cell[k] < medium.grid.nodes.lo[k] || cell[k] >= medium.grid.nodes.end(k, 1));
    breaks[k] = ends_of_parts(std::move(breaks[k]), dimension == 3 ? 4 : 16);
    box.hi[k] = static_cast<int>(breaks[k].size()) - 1;
  }
  std::vector<CellPart> parts;
  parts.reserve(box.size());
  for_each_node(box, [&](const Index3& n) {
    Vec3 index = to_vec3(cell), size{1, 1, 1};
    for (int k = 0; k < dimension; ++k) {
      size[k] = breaks[k][n[k] + 1] - breaks[k][n[k]];
      // A jump through the middles of the parts must not put all of them on one side.
      const int other = (k + 1) % 3, count = image[other] ? box.hi[other] - 1 - n[other] : n[other];
      const double nudge = ((count % 2 == 0) != image[k] ? 1e-5 : -1e-5) * (k + 1);
      index[k] += breaks[k][n[k]] + size[k] * (0.5 + nudge);
    }
    parts.push_back({medium.point(index), size, {}, {}});
  });
  for (int axis = 0; axis < dimension; ++axis) find_static_fields(box, axis, parts);

  CellShares shares;
  for (const auto& [own, size, rise, resistance] : parts) {
    const double volume = size[0] * size[1] * size[2], buoyancy = volume / own.density;
    const double mass = buoyancy / (own.speed * own.speed);
    Vec3 energy;
    for (int k = 0; k < dimension; ++k)
      energy[k] = volume * own.density / (resistance[k] * resistance[k]);
    for (int corner = 0; corner < 1 << dimension; ++corner) {
      Vec3 hat;
      for (int k = 0; k < 3; ++k) hat[k] = (corner >> k & 1) != 0 ? rise[k] : 1 - rise[k];
      const double weight = hat[0] * hat[1] * hat[2];
      shares.mass[corner] += weight * mass;
      shares.lossy_mass[corner] += weight * mass * own.loss;
      shares.buoyancy[corner] += weight * buoyancy;
      for (int k = 0; k < dimension; ++k) {
        if ((corner >> k & 1) == 0)
          shares.conductance[k][corner] += energy[k] * hat[(k + 1) % 3] * hat[(k + 2) % 3];
      }
    }
  }
  bound_stiffness(shares, dimension, fastest);
  return shares;
}

}  // namespace overwave
