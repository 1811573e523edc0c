// Each tuned kernel, in both launch shapes, against plain loops over the textbook formulas.
#include <gtest/gtest.h>

#include <array>
#include <functional>
#include <random>

#include "geometry/index_box.hpp"
#include "kernels/advance.hpp"
#include "kernels/interpolate.hpp"
#include "kernels/measures.hpp"
#include "kernels/upwind.hpp"
#include "operators/stencil.hpp"

namespace overwave {
namespace {

using Numbers = std::vector<double>;
using Plain = std::function<double(int)>;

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

/// One patch of random values and coefficients, with runs of uneven lengths.
template <class Shape, class Real = double>
struct Sample {
  explicit Sample(int axes) : dimension(axes) {
    IndexBox box{{0, 0, 0}, {320, axes > 1 ? 13 : 1, axes > 2 ? 9 : 1}};
    size = static_cast<int>(box.size());
    patch = {{1, 320, 4160}, 0, {}, 0.5, {}, {}};
    patch.set_weights(-1.0 / 6, {0.31, axes > 1 ? 0.2 : 0, axes > 2 ? 0.13 : 0},
                      {0.004, 0.007, 0.002});
    std::vector<Run> list;
    std::vector<Run> wider;
    for_each_node(box.grown(axes, -2).face(0, 0), [&](const Index3& first) {
      const auto start = static_cast<int>(box.offset(first)) + 8;
      wider.push_back({start, 296, 0});
      if (!box.grown(axes, -3).contains(shifted(first, 0, 1))) return;
      const int cut = 1 + start % 17;
      list.insert(list.end(), {{start + 1, cut, 0}, {start + cut + 4, 290 - cut, 0}});
    });
    for (const Run& run : list) {
      for (int i = 0; i < run.length; ++i) points.push_back(run.start + i);
    }
    const Array<PatchInfo> patches = upload("patches", std::vector{patch});
    runs = {list, patches};
    around = {wider, patches};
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
        order == 2 ? Numbers{1, -2, 1} : Numbers{-1. / 12, 4. / 3, -2.5, 4. / 3, -1. / 12};
    return [=, self = this](int at) {
      const CoefficientRows row{self->dimension};
      const auto c = [&](int n) { return self->table[n * self->size + at]; };
      double sum = 0;
      for (int k = 0; k < self->dimension; ++k) {
        const int stride = self->patch.stride[k];
        const Plain slope = [&](int n) { return difference(first, f, n, stride); };
        sum += (kind == GridKind::box ? self->patch.in_double.second[k] : c(row.second(k))) *
               difference(second, f, at, stride);
        if (kind != GridKind::box) sum += c(row.first(k)) * slope(at);
        for (int l = 0; l < k && kind == GridKind::skewed; ++l) {
          sum += c(row.cross(k, l)) * difference(first, slope, at, self->patch.stride[l]);
        }
      }
      return sum;
    };
  }

  /// Expects `result` to be `plain` on the runs, and still `v` elsewhere.
  void expect(const Array<Real>& result, const Plain& plain) const {
    Numbers expected = v;
    for (const int at : points) expected[at] = plain(at);
    const std::vector<Real> actual = download(result);
    const double tolerance = 500 * std::numeric_limits<Real>::epsilon();
    for (int at = 0; at < size; ++at) ASSERT_NEAR(actual[at], expected[at], tolerance) << at;
  }

  int dimension, size;
  PatchInfo patch{};
  std::vector<int> points;
  BasicRuns<Shape> runs, around;
  Numbers u, v, table;
  Array<Real> device_table;
  Coefficients<Real> coefficients;
};

template <int Dim, int Order, GridKind Kind, class Shape, class Real>
void check_advance(const Sample<Shape, Real>& s) {
  const Array<Real> current = s.field(s.u);
  const Array<Real> previous = s.field(s.v);
  const Array<Real> change = s.field(s.v);
  const StepFields<Real> fields{current, previous, change};
  if constexpr (Kind == GridKind::box) {
    advance_box<Dim, Order, true>(Space(), s.runs, fields);
  } else {
    constexpr bool skewed = Kind == GridKind::skewed;
    const Array<Real> scratch("scratch", s.size);
    apply_laplacian<Dim, skewed, Real>(Space(), s.around, s.coefficients, current, scratch);
    advance_curved<Dim, Order, skewed, true>(Space(), s.runs, s.coefficients, scratch, fields);
  }
  const Plain u = [&](int at) { return s.u[at]; };
  const Plain once = s.laplacian(Kind, Order, u);
  const Plain twice = s.laplacian(Kind, 2, s.laplacian(Kind, 2, u));
  const Plain next = [&](int at) {
    return 2 * s.u[at] - s.v[at] + once(at) +
           (Order == 4 ? s.patch.in_double.fourth * twice(at) : 0);
  };
  s.expect(previous, next);
  s.expect(change, [&](int at) { return next(at) - s.v[at]; });
}

template <int Dim, int Order, GridKind Kind, class Shape, class Real>
void check_upwind(const Sample<Shape, Real>& s) {
  const Array<Real> corrected = s.field(s.v);
  const Array<Real> next = s.field(s.v);
  constexpr bool curved = Kind != GridKind::box;
  const Array<Real> change = s.field(s.u);
  correct_upwind<Dim, Order, Kind, true>(Space(), s.runs, s.coefficients,
                                         UpwindFields<Real>{change, corrected, next});
  const Plain laplacian = s.laplacian(Kind, 2, [&](int at) { return s.u[at]; });
  const Plain damping = [&](int at) {
    double sum =
        curved ? -s.table[CoefficientRows{Dim}.viscosity() * s.size + at] * laplacian(at) : 0;
    for (int k = 0; k < Dim; ++k) {
      Plain power = [&](int n) { return s.u[n]; };
      for (int pass = 0; pass <= Order / 2; ++pass) {
        power = [&s, k, power](int n) {
          return difference({-1, 2, -1}, power, n, s.patch.stride[k]);
        };
      }
      sum += power(at) * (curved ? s.table[CoefficientRows{Dim}.damping(k) * s.size + at]
                                 : s.patch.in_double.damping[k]);
    }
    return sum;
  };
  s.expect(next, [&](int at) { return s.v[at] - damping(at); });
  s.expect(corrected, [&](int at) { return s.u[at] - damping(at); });
}

template <int Dim, int Order, class Shape, class Real = double>
void check_stencils() {
  const Sample<Shape, Real> sample(Dim);
  check_advance<Dim, Order, GridKind::box>(sample);
  check_advance<Dim, Order, GridKind::orthogonal>(sample);
  check_advance<Dim, Order, GridKind::skewed>(sample);
  check_upwind<Dim, Order, GridKind::box>(sample);
  check_upwind<Dim, Order, GridKind::orthogonal>(sample);
  check_upwind<Dim, Order, GridKind::skewed>(sample);
}

template <int Dim, int Width>
void check_interpolation() {
  const Sample<NativeShape> s(Dim);
  constexpr int count = 50;
  const Numbers offsets = random_numbers(count * Dim, 4);
  std::vector<DonorBlock> blocks(count);
  for (int n = 0; n < count; ++n) blocks[n] = {250 + n, 3 * n, {320, 4160}};
  const Array<double> field = upload("field", s.u);
  interpolate<Dim, Width, double>(Space(), upload("blocks", blocks), upload("offsets", offsets),
                                  field);
  const Numbers result = download(field);
  const IndexBox block{{0, 0, 0}, {Width, Dim > 1 ? Width : 1, Dim > 2 ? Width : 1}};
  for (int n = 0; n < count; ++n) {
    double sum = 0;
    for_each_node(block, [&](const Index3& node) {
      double term = s.u[3 * n + node[0] + 320 * node[1] + 4160 * node[2]];
      for (int k = 0; k < Dim; ++k) {
        term *= lagrange_weights(Width, 0.5 * (Width - 1) + offsets[n * Dim + k])[node[k]];
      }
      sum += term;
    });
    EXPECT_NEAR(result[250 + n], sum, 1e-14);
  }
}

template <class Shape>
class Kernels : public testing::Test {};
using Shapes = std::conditional_t<runs_on_host, testing::Types<ThreadsOverRows, TeamsOverRows>,
                                  testing::Types<TeamsOverRows>>;
TYPED_TEST_SUITE(Kernels, Shapes);

TYPED_TEST(Kernels, StencilsMatchTheirFormulas) {
  check_stencils<1, 4, TypeParam>();
  check_stencils<2, 2, TypeParam>();
  check_stencils<2, 4, TypeParam>();
  check_stencils<3, 2, TypeParam>();
  check_stencils<3, 4, TypeParam>();
  check_stencils<2, 4, TypeParam, float>();
  check_stencils<3, 4, TypeParam, float>();
}

TYPED_TEST(Kernels, ReductionsSeeEveryPointAndNoOther) {
  Sample<TypeParam> s(2);
  double energy = 0;
  double largest = 0;
  for (const int at : s.points) {
    largest = std::max(largest, std::abs(s.u[at]));
    double density = std::pow(s.u[at] - s.v[at], 2);
    for (const int k : {0, 1}) {
      for (const int stride : {s.patch.stride[k], -s.patch.stride[k]}) {
        density += 0.5 * s.patch.in_double.second[k] * std::pow(s.u[at + stride] - s.u[at], 2);
      }
    }
    energy += s.patch.volume * density;
  }
  EXPECT_NEAR((scaled_energy<2, GridKind::box>(Space(), s.runs, s.coefficients, {},
                                               upload("u", s.u), upload("v", s.v), 0)),
              energy, 1e-12 * energy);
  s.u[0] = 7;
  EXPECT_EQ(max_abs<double>(Space(), s.runs, upload("u", s.u)), largest);
  s.u[s.points.back()] = std::nan("");
  EXPECT_EQ(max_abs<double>(Space(), s.runs, upload("u", s.u)), largest_double);
}

TEST(BoxWeights, AddUpToExactlyZeroInSinglePrecision) {
  for (const double second : random_numbers(200, 5)) {
    const double s = std::pow(second, 4);
    const auto w = patch_weights<float>(1.0 / 12, {s, 0.3 * s, 0.7 * s}, {0, 0, 0});
    double sum = w.centre;
    for (int k = 0; k < 3; ++k) sum += 2.0 * w.near[k] + 2.0 * w.far[k] + 4.0 * w.diagonal[k];
    EXPECT_EQ(sum, 0);
    EXPECT_EQ(2.0 * w.second[0] + 2.0 * w.second[1] + 2.0 * w.second[2], -w.second_centre);
    EXPECT_NEAR(w.near[0], s * (4.0 / 3 - 2 * s / 3), 1e-6 * s);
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
