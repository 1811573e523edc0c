#include "overset/bodies/fragments.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/disjoint_sets.hpp"
#include "overset/bodies/triangles.hpp"

namespace overwave {
namespace {

using Polygon = std::vector<Vec3>;

/// In cells. Both lie between rounding errors and the swelling of shells.
constexpr double off_the_wall = 1e-9, touching = 1e-8;

/// Cuts off the part of a convex polygon where `height` is negative, and returns it. An edge is cut
/// from its lower end, so the two polygons that share it get the same point.
template <class Height, class Settle>
Polygon cut_below(Polygon& polygon, const Height& height, const Settle& settle) {
  Polygon below, above;
  for (std::size_t n = 0; n < polygon.size(); ++n) {
    const Vec3 &from = polygon[n], &to = polygon[(n + 1) % polygon.size()];
    const bool low = height(from) < 0;
    (low ? below : above).push_back(from);
    if (low == (height(to) < 0)) continue;
    const Vec3 &a = low ? from : to, &b = low ? to : from;
    const Vec3 x = settle(a + height(a) / (height(a) - height(b)) * (b - a));
    below.push_back(x);
    above.push_back(x);
  }
  polygon = std::move(above);
  return below;
}

/// Calls take(cell, part) for each of these cells that a polygon meets, from one axis on.
template <class Take>
void slice_up(Polygon polygon, const IndexBox& cells, int axis, Index3 cell, const Take& take) {
  if (axis == 3) return take(cell, std::move(polygon));
  const auto [least, most] =
      std::minmax_element(polygon.begin(), polygon.end(),
                          [&](const Vec3& a, const Vec3& b) { return a[axis] < b[axis]; });
  const auto cell_of = [&](const Vec3& x) {
    return static_cast<int>(
        std::floor(std::clamp<double>(x[axis], cells.lo[axis] - 1, cells.hi[axis])));
  };
  const int first = cell_of(*least), last = cell_of(*most);
  for (cell[axis] = first; cell[axis] <= last && cell[axis] < cells.hi[axis]; ++cell[axis]) {
    const double plane = cell[axis] + 1;
    const auto settle = [&](Vec3 x) {
      x[axis] = plane;
      return x;
    };
    Polygon part = cell[axis] == last
                       ? std::exchange(polygon, {})
                       : cut_below(
                             polygon, [&](const Vec3& x) { return x[axis] - plane; }, settle);
    if (part.size() > 2 && cell[axis] >= cells.lo[axis])
      slice_up(std::move(part), cells, axis + 1, cell, take);
  }
}

/// The weights are uneven, so that the point lies on no line of symmetry.
Vec3 point_in(const Polygon& polygon) {
  Vec3 sum;
  double total = 0;
  for (std::size_t n = 0; n < polygon.size(); ++n) {
    const double weight = 1 + 0.1 * std::sqrt(static_cast<double>(n));
    sum = sum + weight * polygon[n];
    total += weight;
  }
  return (1 / total) * sum;
}

double area_of(const Fragment& fragment) {
  const Polygon& p = fragment.corners;
  double sum = 0;
  for (std::size_t n = 2; n < p.size(); ++n) sum += norm(doubled_area({p[0], p[n - 1], p[n]}));
  return sum / 2;
}

double height_above(const Fragment& fragment, const Vec3& x) {
  return dot(x - fragment.corners.front(), fragment.facet->normal);
}

bool straddles(const Fragment& fragment, const Fragment& plane) {
  bool below = false, above = false;
  for (const Vec3& x : fragment.corners) {
    below = below || height_above(plane, x) < -1e-12;
    above = above || height_above(plane, x) > 1e-12;
  }
  return below && above;
}

bool are_near(const Fragment& a, const Fragment& b) {
  for (int axis = 0; axis < 3; ++axis) {
    const auto less = [&](const Vec3& x, const Vec3& y) { return x[axis] < y[axis]; };
    const auto [a_least, a_most] = std::minmax_element(a.corners.begin(), a.corners.end(), less);
    const auto [b_least, b_most] = std::minmax_element(b.corners.begin(), b.corners.end(), less);
    if ((*a_least)[axis] > (*b_most)[axis] + touching ||
        (*b_least)[axis] > (*a_most)[axis] + touching)
      return false;
  }
  return true;
}

bool has_one_shell(const Fragments& fragments) {
  return std::all_of(fragments.begin(), fragments.end(), [&](const Fragment& fragment) {
    return fragment.facet->shell == fragments.front().facet->shell;
  });
}

Fragments split_at_crossings(const Fragments& fragments) {
  Fragments all;
  for (const Fragment& whole : fragments) {
    const std::size_t first = all.size();
    all.push_back(whole);
    for (const Fragment& other : fragments) {
      if (other.facet->shell == whole.facet->shell || !straddles(other, whole)) continue;
      for (std::size_t n = first, end = all.size(); n < end; ++n) {
        if (!straddles(all[n], other) || !are_near(all[n], other)) continue;
        Polygon below = cut_below(
            all[n].corners, [&](const Vec3& x) { return height_above(other, x); },
            [](const Vec3& x) { return x; });
        all.push_back({std::move(below), whole.facet});
      }
    }
  }
  return all;
}

/// Whether a corner of one lies on an edge of the other.
bool rests_on(const Fragment& a, const Fragment& b) {
  for (std::size_t n = 0; n < b.corners.size(); ++n) {
    const Vec3 edge = b.corners[(n + 1) % b.corners.size()] - b.corners[n];
    for (const Vec3& corner : a.corners) {
      const Vec3 x = corner - b.corners[n];
      const double along = std::clamp(dot(x, edge) / (dot(edge, edge) + 1e-300), 0.0, 1.0);
      if (norm(x - along * edge) < touching) return true;
    }
  }
  return false;
}

/// Facets that all face one way cannot have a solid between two parts of the fluid.
bool face_one_way(const Fragments& fragments) {
  return std::all_of(fragments.begin(), fragments.end(), [&](const Fragment& fragment) {
    return dot(fragment.facet->normal, fragments.front().facet->normal) > 0.7;
  });
}

void join_neighbours(const Fragments& fragments, DisjointSets& sheets) {
  const auto count = static_cast<int>(fragments.size());
  std::map<std::array<double, 3>, int> first_at;
  for (int n = 0; n < count; ++n) {
    for (const Vec3& x : fragments[n].corners)
      sheets.join(n, first_at.try_emplace(x, n).first->second);
  }
  // Fragments that were split need not share their corners.
  for (int n = 0; n < count; ++n) {
    for (int m = 0; m < n; ++m) {
      const Fragment &a = fragments[n], &b = fragments[m];
      if (sheets.root(n) != sheets.root(m) && are_near(a, b) && (rests_on(a, b) || rests_on(b, a)))
        sheets.join(n, m);
    }
  }
}

const Fragment& largest_of(const Fragments& fragments, int sheet) {
  const Fragment* largest = nullptr;
  double most = -1;
  for (const Fragment& fragment : fragments) {
    if (const double area = fragment.sheet == sheet ? area_of(fragment) : -1; area > most) {
      most = area;
      largest = &fragment;
    }
  }
  return *largest;
}

bool is_crossed(const Fragment& fragment, const Vec3& a, const Vec3& b) {
  const double from = height_above(fragment, a), to = height_above(fragment, b);
  if ((from < 0) == (to < 0)) return false;
  const Vec3 x = a + from / (from - to) * (b - a);
  const Polygon& p = fragment.corners;
  for (std::size_t n = 0; n < p.size(); ++n) {
    const Vec3 edge = p[(n + 1) % p.size()] - p[n];
    // An edge as short as rounding error has no direction.
    if (dot(edge, edge) > 1e-22 && dot(cross(edge, x - p[n]), fragment.facet->normal) < 0)
      return false;
  }
  return area_of(fragment) > 1e-18;
}

}  // namespace

std::vector<CellFragments> clip_to_cells(const Solid& solid, const IndexSet& cells, int scale) {
  const IndexBox window = cells.bounds();
  const NodeLookup wanted(cells);
  Bounds region{(1.0 / scale) * to_vec3(window.lo), (1.0 / scale) * to_vec3(window.hi)};
  std::map<Index3, Fragments> found;  // by cell, with its indices reversed
  for (const int number : solid.facets_near(region)) {
    const WallFacet& facet = solid.facets()[number];
    Polygon polygon(facet.corners.begin(), facet.corners.end());
    for (Vec3& x : polygon) x = scale * x;
    slice_up(std::move(polygon), window, 0, {}, [&](const Index3& cell, Polygon part) {
      if (!wanted.contains(cell)) return;
      for (Vec3& x : part) x = x - to_vec3(cell);
      found[{cell[2], cell[1], cell[0]}].push_back({std::move(part), &facet});
    });
  }
  std::vector<CellFragments> all;
  all.reserve(found.size());
  for (auto& [key, fragments] : found)
    all.push_back({{key[2], key[1], key[0]}, std::move(fragments)});
  return all;
}

void keep_wetted(CellFragments& cell, const Solid& solid, int scale) {
  if (solid.shells() == 1) return;
  const auto is_dry = [&](const Fragment& fragment) {
    const Vec3 x = (1.0 / scale) * (to_vec3(cell.cell) + point_in(fragment.corners));
    const Vec3 step = off_the_wall * fragment.facet->normal;
    return !solid.is_fluid(x - step) || solid.is_fluid(x + step);
  };
  Fragments& fragments = cell.fragments;
  if (has_one_shell(fragments)) {
    if (is_dry(largest_of(fragments, 0))) fragments.clear();
    return;
  }
  fragments = split_at_crossings(fragments);
  fragments.erase(std::remove_if(fragments.begin(), fragments.end(), is_dry), fragments.end());
}

std::vector<Vec3> find_sheets(Fragments& fragments) {
  std::map<int, int> numbers{{0, 0}};
  if (!face_one_way(fragments)) {
    DisjointSets sheets(fragments.size());
    join_neighbours(fragments, sheets);
    for (int n = 0; n < static_cast<int>(fragments.size()); ++n)
      fragments[n].sheet = numbers.try_emplace(sheets.root(n), numbers.size()).first->second;
  }
  std::vector<Vec3> points;
  for (int sheet = 0; sheet < static_cast<int>(numbers.size()); ++sheet) {
    const Fragment& largest = largest_of(fragments, sheet);
    points.push_back(point_in(largest.corners) - off_the_wall * largest.facet->normal);
  }
  return points;
}

bool are_connected(const Fragments& fragments, const Vec3& a, const Vec3& b) {
  std::map<int, int> crossings;
  for (const Fragment& fragment : fragments) {
    if (is_crossed(fragment, a, b)) ++crossings[fragment.sheet];
  }
  return std::all_of(crossings.begin(), crossings.end(),
                     [](const auto& sheet) { return sheet.second % 2 == 0; });
}

}  // namespace overwave
