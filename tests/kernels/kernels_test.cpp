// Each tuned kernel, in the build's launch shape, against plain loops over the textbook formulas.
#include <gtest/gtest.h>

#include <array>
#include <functional>
#include <random>

#include "core/index_box.hpp"
#include "discrete/device/coefficient_tables.hpp"
#include "kernels/cached_rows.hpp"
#include "kernels/interpolate.hpp"
#include "kernels/measures.hpp"
#include "kernels/upwind.hpp"
#include "time/discretise.hpp"

namespace overwave {
namespace {

using Numbers = std::vector<double>;
using Plain = std::function<double(int)>;

constexpr Index3 strides{1, 320, 8000};

Numbers random_numbers(std::size_t count, unsigned seed) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> uniform(-1, 1);
  Numbers numbers(count);
  for (double& number : numbers) number = uniform(random);
  return numbers;
}

double difference(const Numbers& weights, const Plain& u, int at, int stride) {
  const int radius = static_cast<int>(weights.size()) / 2;
  double sum = 0;
  for (int m = -radius; m <= radius; ++m) sum += weights[m + radius] * u(at + m * stride);
  return sum;
}

/// Those of a periodic box whose cells have these sides.
PatchInfo box_constants(int dimension, int order, const Vec3& cell) {
  Problem problem;
  GridSpec& grid = problem.domain.grids.emplace_back();
  grid.shape = BoxSpec{{},
                       16 * Vec3{cell[0], dimension > 1 ? cell[1] : 0, dimension > 2 ? cell[2] : 0},
                       {true, dimension > 1, dimension > 2}};
  grid.cells.assign(dimension, 16);
  problem.domain.dimension = dimension;
  problem.time.end = 1000;
  problem.scheme.order = order;
  return patch_constants(discretise(problem, Communicator()), 0);
}

/// One patch of random values and coefficients, with boxes of nodes and runs of uneven lengths.
template <class Shape, class Real = double>
struct Sample {
  Sample(int axes, int order) : dimension(axes), patch(box_constants(axes, order, {1, 1.25, 1.6})) {
    const IndexBox box{{0, 0, 0}, {320, axes > 1 ? 25 : 1, axes > 2 ? 17 : 1}};
    size = static_cast<int>(box.size());
    const auto block = [&](const IndexBox& part) {
      const Address at{static_cast<int>(box.offset(part.lo)), {strides[1], strides[2]}};
      return Block{0,
                   {part.lo[0], part.lo[1], part.lo[2]},
                   {part.extent(0), part.extent(1), part.extent(2)},
                   at,
                   at,
                   at};
    };
    IndexBox inner = box.grown(axes, -5);
    inner.lo[0] = 11;
    inner.hi[0] = 305;
    std::vector<IndexBox> parts;
    for_each_node(inner.face(0, 0), [&](const Index3& first) {
      if (first[1] >= 7) return;
      const int cut = first[0] + 1 + (first[1] + 5 * first[2]) % 17;
      parts.push_back({first, {cut, first[1] + 1, first[2] + 1}});
      parts.push_back({{cut + 3, first[1], first[2]}, {inner.hi[0], first[1] + 1, first[2] + 1}});
    });
    if (axes > 1) parts.push_back({{inner.lo[0], 7, inner.lo[2]}, inner.hi});
    std::vector<Block> blocks;
    for (const IndexBox& part : parts) {
      blocks.push_back(block(part));
      for_each_node(
          part, [&](const Index3& node) { points.push_back(static_cast<int>(box.offset(node))); });
    }
    const Array<PatchInfo> patches = upload("patches", std::vector{patch});
    // Asking for a single team makes the tiles as deep as those of a large box.
    nodes = {Space(), blocks, patches, 1};
    around = {Space(), {block(inner.grown(axes, order > 4 ? 2 : 1))}, patches, 1};
    u = random_numbers(size, 1);
    v = random_numbers(size, 2);
    const int rows = CoefficientRows{axes}.count(true);
    table = random_numbers(static_cast<std::size_t>(rows) * size, 3);
    device_table = field(table);
    coefficients = Coefficients<Real>(device_table.data(), rows, size);
  }

  static Array<Real> field(const Numbers& numbers) {
    return upload("field", std::vector<Real>(numbers.begin(), numbers.end()));
  }

  Plain laplacian(GridKind kind, int order, const Plain& f) const {
    const Numbers first =
        order == 2 ? Numbers{-0.5, 0, 0.5} : Numbers{1. / 12, -2. / 3, 0, 2. / 3, -1. / 12};
    const Numbers second =
        order == 2 ? Numbers{1, -2, 1}
        : order == 4
            ? Numbers{-1. / 12, 4. / 3, -2.5, 4. / 3, -1. / 12}
            : Numbers{-1. / 560, 8. / 315, -0.2, 1.6, -205. / 72, 1.6, -0.2, 8. / 315, -1. / 560};
    return [=, self = this](int at) {
      const CoefficientRows row{self->dimension};
      const auto c = [&](int n) { return self->table[n * self->size + at]; };
      double sum = 0;
      for (int k = 0; k < self->dimension; ++k) {
        const int stride = strides[k];
        const Plain slope = [&](int n) { return difference(first, f, n, stride); };
        sum += (kind == GridKind::box ? self->patch.in_double.second[k] : c(row.second(k))) *
               difference(second, f, at, stride);
        if (kind != GridKind::box) sum += c(row.first(k)) * slope(at);
        for (int l = 0; l < k && kind == GridKind::skewed; ++l) {
          sum += c(row.cross(k, l)) * difference(first, slope, at, strides[l]);
        }
      }
      return sum;
    };
  }

  /// Expects `result` to be `plain` on the nodes, and still `v` elsewhere.
  void expect(const Array<Real>& result, const Plain& plain) const {
    Numbers expected = v;
    for (const int at : points) expected[at] = plain(at);
    const std::vector<Real> actual = download(result);
    const double tolerance = 500 * std::numeric_limits<Real>::epsilon();
    for (int at = 0; at < size; ++at) ASSERT_NEAR(actual[at], expected[at], tolerance) << at;
  }

  int dimension, size;
  PatchInfo patch;
  std::vector<int> points;
  BasicIterationSpace<Shape> nodes, around;
  Numbers u, v, table;
  Array<Real> device_table;
  Coefficients<Real> coefficients;
};

template <class Shape>
ListsByKind as_kind(GridKind kind, const BasicIterationSpace<Shape>& nodes) {
  ListsByKind lists{};
  (kind == GridKind::box          ? lists.box
   : kind == GridKind::orthogonal ? lists.orthogonal
                                  : lists.skewed) = nodes.list();
  return lists;
}

template <int Dim, int Order, GridKind Kind, class Shape, class Real>
void check_advance(const Sample<Shape, Real>& s) {
  const Array<Real> current = s.field(s.u);
  const Array<Real> inner = s.field(s.v);
  apply_laplacian<Dim, Shape, Real>(Space(), as_kind(Kind, s.around), s.coefficients, current,
                                    inner);
  const Plain u = [&](int at) { return s.u[at]; };
  const Plain once = s.laplacian(Kind, Order, u);
  const Plain twice = s.laplacian(Kind, 2, s.laplacian(Kind, 2, u));
  const Plain next = [&](int at) {
    return 2 * s.u[at] - s.v[at] + once(at) + (Order > 2 ? twice(at) / 12 : 0);
  };
  for (const bool keep : {false, true}) {
    const Array<Real> previous = s.field(s.v);
    const Array<Real> change = s.field(s.v);
    Updates<Dim, Order, Shape, Real> updates{
        {}, {}, s.coefficients, inner, {current, previous, change}};
    (keep ? updates.keeping : updates.plain) = as_kind(Kind, s.nodes);
    updates.run(Space());
    s.expect(previous, next);
    s.expect(change, [&](int at) { return keep ? next(at) - s.v[at] : s.v[at]; });
  }
}

template <int Dim, int Order, GridKind Kind, class Shape, class Real>
void check_upwind(const Sample<Shape, Real>& s) {
  const Array<Real> corrected = s.field(s.v);
  const Array<Real> next = s.field(s.v);
  constexpr bool curved = Kind != GridKind::box;
  const Array<Real> change = s.field(s.u);
  const Corrections<Dim, Order, true, Shape, Real> corrections{
      as_kind(Kind, s.nodes), {}, s.coefficients, {change, corrected, next}};
  corrections.run(Space());
  const Plain laplacian = s.laplacian(Kind, 2, [&](int at) { return s.u[at]; });
  const Plain damping = [&](int at) {
    double sum =
        curved ? -s.table[CoefficientRows{Dim}.viscosity() * s.size + at] * laplacian(at) : 0;
    for (int k = 0; k < Dim; ++k) {
      Plain power = [&](int n) { return s.u[n]; };
      for (int pass = 0; pass < std::min(Order / 2 + 1, 4); ++pass) {
        power = [k, power](int n) { return difference({-1, 2, -1}, power, n, strides[k]); };
      }
      sum += power(at) * (curved ? s.table[CoefficientRows{Dim}.damping(k) * s.size + at]
                                 : s.patch.in_double.damping[k]);
    }
    return sum;
  };
  s.expect(next, [&](int at) { return s.v[at] - damping(at); });
  s.expect(corrected, [&](int at) { return s.u[at] - damping(at); });
}

/// Both ways to step a box whose speed varies, or whose order is 8.
template <int Dim, int Order, bool Varying, class Shape, class Real>
void check_medium(const Sample<Shape, Real>& s) {
  Numbers speeds = random_numbers(s.size, 6);
  for (double& squared : speeds) squared = Varying ? 0.8 + 0.2 * squared : 1;
  const auto scaled = [&](int order, const Plain& f) -> Plain {
    return [&, sum = s.laplacian(GridKind::box, order, f)](int at) { return speeds[at] * sum(at); };
  };
  const Plain u = [&](int at) { return s.u[at]; };
  const Plain once = scaled(Order, u);
  const Plain twice = scaled(std::max(Order / 2, 2), scaled(std::max(Order / 2, 2), u));
  const Plain next = [&](int at) {
    return 2 * s.u[at] - s.v[at] + once(at) + (Order > 2 ? twice(at) / 12 : 0);
  };
  const Array<Real> current = s.field(s.u), squared = s.field(speeds);
  const MediumViews<Real> medium{{}, squared};
  const Array<Real> previous = s.field(s.v), inner = s.field(s.v);
  advance_medium<Dim, Order, false, Varying, Real>(Space(), s.nodes, s.around, medium, inner,
                                                   {current, previous, {}});
  s.expect(previous, next);
  if constexpr (caches_rows<Dim, Order>) {
    // So few rows that a block is taken in several strips.
    const RowCacheShape shape(0, strides[1], Dim == 3 ? 8 : 1);
    const Array<Real> again = s.field(s.v);
    const Array<Real> caches =
        s.field(random_numbers(shape.size(Order) * Space().concurrency(), 7));
    advance_by_cached_rows<Dim, Order, Varying, Real>(Space(), s.nodes, medium, shape, caches,
                                                      {current, again, {}});
    s.expect(again, next);
  }
}

template <int Dim, int Order, class Shape, class Real = double>
void check_stencils() {
  const Sample<Shape, Real> sample(Dim, Order);
  check_upwind<Dim, Order, GridKind::box>(sample);
  check_medium<Dim, Order, true>(sample);
  if constexpr (!in_one_pass<Order>) {
    check_medium<Dim, Order, false>(sample);
  } else {
    check_advance<Dim, Order, GridKind::box>(sample);
    check_advance<Dim, Order, GridKind::orthogonal>(sample);
    check_upwind<Dim, Order, GridKind::orthogonal>(sample);
    if constexpr (has_kernels<Dim, GridKind::skewed>) {
      check_advance<Dim, Order, GridKind::skewed>(sample);
      check_upwind<Dim, Order, GridKind::skewed>(sample);
    }
  }
}

template <int Dim, int Width>
void check_interpolation() {
  const Sample<NativeShape> s(Dim, 2);
  constexpr int count = 50;
  Numbers offsets = random_numbers(count * Dim, 4);
  for (double& offset : offsets) offset += 0.5 * (Width - 1);
  std::vector<DonorBlock> blocks(count);
  for (int n = 0; n < count; ++n) blocks[n] = {250 + n, 3 * n, {320, strides[2]}};
  const Array<double> field = upload("field", s.u);
  const Array<DonorBlock> device_blocks = upload("blocks", blocks);
  const Array<double> device_offsets = upload("offsets", offsets);
  for_each_index("interpolate", Space(), count,
                 Interpolation<Dim, Width, double>{device_blocks, device_offsets, field});
  const Numbers result = download(field);
  const IndexBox block{{0, 0, 0}, {Width, Dim > 1 ? Width : 1, Dim > 2 ? Width : 1}};
  for (int n = 0; n < count; ++n) {
    double sum = 0;
    for_each_node(block, [&](const Index3& node) {
      double term = s.u[3 * n + node[0] + 320 * node[1] + strides[2] * node[2]];
      for (int k = 0; k < Dim; ++k) {
        for (int m = 0; m < Width; ++m) {
          if (m != node[k]) term *= (offsets[n * Dim + k] - m) / (node[k] - m);
        }
      }
      sum += term;
    });
    EXPECT_NEAR(result[250 + n], sum, 1e-14);
  }
}

template <class Shape>
class Kernels : public testing::Test {};
// Two threads to a team show a missing barrier, and 64 lanes are those of an AMD GPU.
using Shapes = std::conditional_t<runs_on_host, testing::Types<ThreadsOverBlocks>,
                                  testing::Types<TeamsOfLanes<has_gpu ? warp_lanes : 64, 2>>>;
TYPED_TEST_SUITE(Kernels, Shapes);

TYPED_TEST(Kernels, StencilsMatchTheirFormulas) {
  check_stencils<1, 4, TypeParam>();
  check_stencils<2, 2, TypeParam>();
  check_stencils<2, 4, TypeParam>();
  check_stencils<3, 2, TypeParam>();
  check_stencils<3, 4, TypeParam>();
  check_stencils<1, 8, TypeParam>();
  check_stencils<2, 8, TypeParam>();
  check_stencils<3, 8, TypeParam>();
  check_stencils<3, 8, TypeParam, float>();
  check_stencils<2, 4, TypeParam, float>();
  check_stencils<3, 4, TypeParam, float>();
}

TYPED_TEST(Kernels, ReductionsSeeEveryPointAndNoOther) {
  Sample<TypeParam> s(2, 2);
  double energy = 0;
  double largest = 0;
  for (const int at : s.points) {
    largest = std::max(largest, std::abs(s.u[at]));
    double density = std::pow(s.u[at] - s.v[at], 2);
    for (const int k : {0, 1}) {
      for (const int stride : {strides[k], -strides[k]}) {
        density += 0.5 * s.patch.in_double.second[k] * std::pow(s.u[at + stride] - s.u[at], 2);
      }
    }
    energy += s.patch.volume * density;
  }
  EXPECT_NEAR((scaled_energy<2, GridKind::box>(Space(), s.nodes, s.coefficients, {},
                                               upload("u", s.u), upload("v", s.v), 0)),
              energy, 1e-12 * energy);
  s.u[0] = 7;
  EXPECT_EQ(max_abs<double>(Space(), s.nodes, upload("u", s.u)), largest);
  s.u[s.points.back()] = std::nan("");
  EXPECT_EQ(max_abs<double>(Space(), s.nodes, upload("u", s.u)), largest_double);
}

TEST(BoxWeights, AddUpToExactlyZeroInSinglePrecision) {
  for (const double size : random_numbers(60, 5)) {
    const PatchInfo patch = box_constants(3, 4, {std::exp(3 * size), 1, 1.3});
    const PatchWeights<float>& w = patch.in_single;
    double sum = w.centre;
    for (int k = 0; k < 3; ++k)
      sum += 2.0 * w.along[0][k] + 2.0 * w.along[1][k] + 4.0 * w.diagonal[k];
    EXPECT_EQ(sum, 0);
    EXPECT_EQ(2.0 * w.second[0] + 2.0 * w.second[1] + 2.0 * w.second[2], -w.second_centre);
    const double* s = patch.in_double.second;
    EXPECT_NEAR(w.along[0][0], s[0] * (4 - s[0] - s[1] - s[2]) / 3, 2e-7);
  }
}

TEST(Interpolation, MatchesTheTensorProductOfLagrangeWeights) {
  check_interpolation<1, 5>();
  check_interpolation<2, 3>();
  check_interpolation<2, 5>();
  check_interpolation<3, 3>();
  check_interpolation<3, 5>();
}

}  // namespace
}  // namespace overwave
