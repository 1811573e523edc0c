#include "overset/bodies/mend.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>

#include "core/disjoint_sets.hpp"
#include "overset/bodies/triangles.hpp"
#include "overset/bounds_tree.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

struct FacetEdge {
  int low, high, facet;
  bool rising;  ///< the facet runs from `low` to `high`
};

/// Calls visit(first, last) with the facets' edges on each pair of vertices.
template <class Visit>
void for_each_edge(const Surface& mesh, const Visit& visit) {
  std::vector<FacetEdge> edges;
  edges.reserve(3 * mesh.facets.size());
  for (int facet = 0; facet < static_cast<int>(mesh.facets.size()); ++facet) {
    for (int n = 0; n < 3; ++n) {
      const int a = mesh.facets[facet].corners[n], b = mesh.facets[facet].corners[(n + 1) % 3];
      edges.push_back({std::min(a, b), std::max(a, b), facet, a < b});
    }
  }
  std::sort(edges.begin(), edges.end(), [](const FacetEdge& a, const FacetEdge& b) {
    return std::tie(a.low, a.high, a.facet) < std::tie(b.low, b.high, b.facet);
  });
  for (auto first = edges.cbegin(), last = first; first != edges.cend(); first = last) {
    while (last != edges.cend() && last->low == first->low && last->high == first->high) ++last;
    visit(first, last);
  }
}

/// Those that only one facet has.
std::vector<FacetEdge> open_edges(const Surface& mesh) {
  std::vector<FacetEdge> open;
  for_each_edge(mesh, [&](auto first, auto last) {
    if (last - first == 1) open.push_back(*first);
  });
  return open;
}

/// Keeps one vertex of each set, and the facets that still have three.
void merge_vertices(Surface& mesh, DisjointSets& same) {
  std::vector<int> numbers(mesh.vertices.size(), -1);
  std::vector<Vec3> vertices;
  std::vector<SurfaceFacet> facets;
  for (SurfaceFacet facet : mesh.facets) {
    auto& [a, b, c] = facet.corners;
    for (int& corner : facet.corners) corner = same.root(corner);
    if (a == b || b == c || c == a) continue;
    for (int& corner : facet.corners) {
      if (numbers[corner] < 0) {
        numbers[corner] = static_cast<int>(vertices.size());
        vertices.push_back(mesh.vertices[corner]);
      }
      corner = numbers[corner];
    }
    facets.push_back(facet);
  }
  mesh.vertices = std::move(vertices);
  mesh.facets = std::move(facets);
}

void weld_equal_vertices(Surface& mesh) {
  std::vector<std::pair<std::array<double, 3>, int>> sorted;
  sorted.reserve(mesh.vertices.size());
  for (const Vec3& x : mesh.vertices) sorted.emplace_back(x, sorted.size());
  std::sort(sorted.begin(), sorted.end());
  DisjointSets same(sorted.size());
  for (std::size_t n = 1; n < sorted.size(); ++n) {
    if (sorted[n].first == sorted[n - 1].first) same.join(sorted[n].second, sorted[n - 1].second);
  }
  merge_vertices(mesh, same);
}

/// Faces that were meshed apart may differ in the last digits along their seams.
void weld_seams(Surface& mesh) {
  std::vector<int> open;
  for (const FacetEdge& edge : open_edges(mesh)) open.insert(open.end(), {edge.low, edge.high});
  if (open.empty()) return;
  std::vector<Bounds> places;
  for (const int vertex : open) places.push_back({mesh.vertices[vertex], mesh.vertices[vertex]});
  const BoundsTree tree(places);
  const double reach = std::max(4 * mesh.rounding, 2e-6 * bounds_of(mesh).radius());
  DisjointSets same(mesh.vertices.size());
  for (const int vertex : open) {
    tree.search(mesh.vertices[vertex], reach, [&](int other) {
      same.join(vertex, open[other]);
      return reach;
    });
  }
  merge_vertices(mesh, same);
}

/// A facet that is listed twice counts once. Two that lie back to back are where solids touch.
void drop_repeated_facets(Surface& mesh) {
  std::vector<std::tuple<Index3, bool, SurfaceFacet*>> sorted;
  for (SurfaceFacet& facet : mesh.facets) {
    Index3 corners = facet.corners;
    std::rotate(corners.begin(), std::min_element(corners.begin(), corners.end()), corners.end());
    const bool turned = corners[1] > corners[2];
    if (turned) std::swap(corners[1], corners[2]);
    sorted.emplace_back(corners, turned, &facet);
  }
  std::sort(sorted.begin(), sorted.end());
  for (std::size_t n = 1; n < sorted.size(); ++n) {
    const auto& [corners, turned, facet] = sorted[n];
    const auto& [earlier_corners, earlier_turned, earlier] = sorted[n - 1];
    if (corners != earlier_corners) continue;
    if (turned == earlier_turned) facet->shell = -1;
    if (turned != earlier_turned && facet->part == earlier->part)
      facet->shell = earlier->shell = -1;
  }
  mesh.facets.erase(std::remove_if(mesh.facets.begin(), mesh.facets.end(),
                                   [](const SurfaceFacet& facet) { return facet.shell < 0; }),
                    mesh.facets.end());
}

std::string middle_of(const Surface& mesh, const FacetEdge& edge) {
  return describe_position(0.5 * (mesh.vertices[edge.low] + mesh.vertices[edge.high]), 3);
}

void refuse_holes(const Surface& mesh, const std::string& path) {
  const std::vector<FacetEdge> open = open_edges(mesh);
  if (open.empty() && !mesh.facets.empty()) return;
  throw InputError(path,
                   open.empty() ? "the mesh encloses nothing"
                                : fmt::format("the mesh has a hole: {} edges are open, one at {}",
                                              open.size(), middle_of(mesh, open.front())),
                   "A body must be a closed surface. Fill the hole, or give a sheet a thickness.");
}

/// Joins facets across the edges that just two share, or just two of one part, and winds each shell
/// one way. Returns the number of shells.
int wind_shells(Surface& mesh) {
  // Each facet has two members: as it is, and turned over.
  DisjointSets sides(2 * mesh.facets.size());
  for_each_edge(mesh, [&](auto first, auto last) {
    for (auto edge = first; edge != last; ++edge) {
      const auto is_mate = [&](const FacetEdge& other) {
        return last - first == 2 || mesh.facets[other.facet].part == mesh.facets[edge->facet].part;
      };
      const auto mate = std::find_if(edge + 1, last, is_mate);
      if (mate == last || std::count_if(first, last, is_mate) != 2) continue;
      const int turned = edge->rising == mate->rising ? 1 : 0;
      sides.join(2 * edge->facet, 2 * mate->facet + turned);
      sides.join(2 * edge->facet + 1, 2 * mate->facet + 1 - turned);
    }
  });
  std::map<int, int> shells;
  for (int n = 0; n < static_cast<int>(mesh.facets.size()); ++n) {
    const int as_it_is = sides.root(2 * n), turned = sides.root(2 * n + 1);
    if (turned < as_it_is) std::swap(mesh.facets[n].corners[1], mesh.facets[n].corners[2]);
    mesh.facets[n].shell =
        shells.try_emplace(std::min(as_it_is, turned), shells.size()).first->second;
  }
  return static_cast<int>(shells.size());
}

void refuse_unclosed_shells(const Surface& mesh, const std::string& path) {
  for_each_edge(mesh, [&](auto first, auto last) {
    for (auto edge = first; edge != last; ++edge) {
      int balance = 0;
      for (auto other = first; other != last; ++other) {
        if (mesh.facets[other->facet].shell == mesh.facets[edge->facet].shell)
          balance += other->rising ? 1 : -1;
      }
      if (balance == 0) continue;
      throw InputError(
          path,
          fmt::format("the mesh has no clear inside at {}, where {} facets share an edge",
                      middle_of(mesh, *first), last - first),
          "Remove the inner faces, or list the solids as separate bodies.");
    }
  });
}

/// Where a segment passes through a triangle, clear of its plane and its edges by `margin`.
std::optional<Vec3> piercing(const Vec3& a, const Vec3& b, const Triangle& t, double margin) {
  const Vec3 normal = doubled_area(t);
  const double size = norm(normal), above = dot(a - t[0], normal), below = dot(b - t[0], normal);
  if (std::min(above, below) >= -margin * size || std::max(above, below) <= margin * size)
    return std::nullopt;
  const Vec3 x = a + above / (above - below) * (b - a);
  for (int n = 0; n < 3; ++n) {
    const Vec3 edge = t[(n + 1) % 3] - t[n];
    if (dot(cross(edge, x - t[n]), normal) <= margin * size * norm(edge)) return std::nullopt;
  }
  return x;
}

void refuse_crossings(const Surface& mesh, const BoundsTree& tree, const std::string& path) {
  const double margin = std::max(8 * mesh.rounding, 1e-6 * tree.bounds().radius());
  const auto crossing_at = [&](const SurfaceFacet& facet) {
    const Triangle t = mesh.triangle(facet);
    const Index3& own = facet.corners;
    std::optional<Vec3> found;
    tree.any_meeting(bounds_of(t), [&](int number) {
      const Index3& other = mesh.facets[number].corners;
      for (int n = 0; n < 3 && !found; ++n) {
        // The facet beyond an edge runs along it the other way, so each is tried once.
        const int a = other[n], b = other[(n + 1) % 3];
        if (a > b ||
            std::count(own.begin(), own.end(), a) + std::count(own.begin(), own.end(), b) > 0)
          continue;
        found = piercing(mesh.vertices[a], mesh.vertices[b], t, margin);
      }
      return found.has_value();
    });
    return found;
  };
  std::size_t first = mesh.facets.size();
#pragma omp parallel for schedule(dynamic, 1024) reduction(min : first)
  for (std::size_t n = 0; n < mesh.facets.size(); ++n) {
    if (n < first && crossing_at(mesh.facets[n])) first = n;
  }
  if (first == mesh.facets.size()) return;
  throw InputError(
      path, "the mesh crosses itself at " + describe_position(*crossing_at(mesh.facets[first]), 3),
      "Repair it, or unite its solids. Bodies from separate files may cross each other.");
}

struct ShellFacts {
  double volume = 0;
  const SurfaceFacet* largest = nullptr;
  Bounds bounds;
};

std::vector<ShellFacts> survey_shells(const Surface& mesh, int count) {
  std::vector<ShellFacts> shells(count);
  for (const SurfaceFacet& facet : mesh.facets) {
    ShellFacts& shell = shells[facet.shell];
    const Triangle t = mesh.triangle(facet);
    if (shell.largest == nullptr) shell = {0, &facet, bounds_of(t)};
    if (norm(doubled_area(t)) > 2 * norm(mesh.vector_area(*shell.largest))) shell.largest = &facet;
    shell.volume += mesh.cone_volume(facet, mesh.vertices.front());
    for (const Vec3& x : t) shell.bounds.include(x);
  }
  return shells;
}

/// Whether a shell lies in an odd number of others.
bool is_cavity(const Surface& mesh, const BoundsTree& tree, const std::vector<ShellFacts>& shells,
               const ShellFacts& shell) {
  const Triangle t = mesh.triangle(*shell.largest);
  const Vec3 normal = doubled_area(t);
  const Vec3 inside = t[0] + 0.3137 * (t[1] - t[0]) + 0.3571 * (t[2] - t[0]) -
                      std::copysign(1e-4 / std::sqrt(norm(normal)), shell.volume) * normal;
  bool odd = false;
  tree.any_meeting(line_through(inside), [&](int number) {
    const ShellFacts& other = shells[mesh.facets[number].shell];
    if (&other == &shell || other.bounds.distance(shell.bounds.min) > 0 ||
        other.bounds.distance(shell.bounds.max) > 0)
      return false;
    const auto crossing = crossing_of_line(mesh.triangle(mesh.facets[number]), inside);
    odd = odd != (crossing && crossing->x < inside[0]);
    return false;
  });
  return odd;
}

}  // namespace

Surface mend(Surface mesh, const std::string& path) {
  weld_equal_vertices(mesh);
  weld_seams(mesh);
  drop_repeated_facets(mesh);
  refuse_holes(mesh, path);
  const int count = wind_shells(mesh);
  refuse_unclosed_shells(mesh, path);

  std::vector<Bounds> boxes;
  boxes.reserve(mesh.facets.size());
  for (const SurfaceFacet& facet : mesh.facets) boxes.push_back(bounds_of(mesh.triangle(facet)));
  const BoundsTree tree(boxes);
  refuse_crossings(mesh, tree, path);

  const std::vector<ShellFacts> shells = survey_shells(mesh, count);
  std::vector<bool> turned;
  for (const ShellFacts& shell : shells) {
    if (!(std::abs(shell.volume) > 1e-9 * std::pow(shell.bounds.radius(), 3))) {
      throw InputError(path,
                       "the mesh has a sheet with no thickness at " +
                           describe_position(shell.bounds.center(), 3),
                       "Give it a thickness, however small.");
    }
    turned.push_back((shell.volume < 0) != is_cavity(mesh, tree, shells, shell));
  }
  for (SurfaceFacet& facet : mesh.facets) {
    if (turned[facet.shell]) std::swap(facet.corners[1], facet.corners[2]);
  }
  return mesh;
}

}  // namespace overwave
