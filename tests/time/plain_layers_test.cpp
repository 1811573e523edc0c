// The tuned kernels of matched layers against a plain step, which stretches every difference of the
// whole box in turn and solves each line's equations as a dense system.
#include <Eigen/Dense>
#include <array>
#include <deque>
#include <random>

#include "discrete/layer_stretches.hpp"
#include "tests/time/listen.hpp"

namespace overwave {
namespace {

using Values = Eigen::ArrayXd;

/// One end of the lines along an axis, in the terms of kernels/layers/stretched_line.hpp.
class PlainEnd {
 public:
  PlainEnd(int cells, double step, Precision precision)
      : cells_(cells), kappa_(cells), b_(cells), r_(cells) {
    const std::vector<Stretch> stretches = layer_stretches(cells, precision);
    for (int c = 0; c < cells; ++c) {
      const double half = stretches[c].alpha * step / 2;
      kappa_[c] = stretches[c].kappa;
      r_[c] = (1 - half) / (1 + half);
      b_[c] = stretches[c].sigma * step / 2 / (1 + half);
    }
    Eigen::MatrixXd matrix(cells, cells);
    for (int c = 0; c < cells; ++c) {
      const Values unit = Eigen::VectorXd::Unit(cells + 1, c).array();
      matrix.col(c) = residual(unit, Values::Zero(cells + 2), Values::Zero(2 * cells));
    }
    factors_.compute(matrix);
  }

  /// `u` runs from the node before the face to the far end, and the result from the face.
  Values difference(const Values& u, Values& memory) const {
    Values a = Values::Zero(cells_ + 1);
    a.head(cells_) = -factors_.solve(residual(a, u, memory).matrix()).array();
    const Values mean = b_ * (1 + r_) * means(a), slope = b_ * (1 + r_) * slopes(a, u, memory);
    memory.head(cells_) = r_ * memory.head(cells_) + mean;
    memory.tail(cells_) = r_ * memory.tail(cells_) + slope;
    return a;
  }

 private:
  Values means(const Values& a) const { return (a.head(cells_) + a.tail(cells_)) / 4; }

  Values slopes(const Values& a, const Values& u, const Values& memory) const {
    const Values v = u.tail(cells_ + 1) + a / 4;
    return (v.tail(cells_) - v.head(cells_) - memory.tail(cells_)) / (kappa_ + b_);
  }

  Values residual(const Values& a, const Values& u, const Values& memory) const {
    const Values f = (kappa_ + b_) * means(a) + memory.head(cells_), g = slopes(a, u, memory);
    Values sum = f - g;
    sum[0] += a[0] / 2 + u[1] - u[0];
    sum.tail(cells_ - 1) += (f + g).head(cells_ - 1);
    return sum;
  }

  int cells_;
  Values kappa_, b_, r_;
  Eigen::PartialPivLU<Eigen::MatrixXd> factors_;
};

/// A box of square cells with a layer on every side.
class PlainBox {
 public:
  PlainBox(const Discretisation& discrete, int cells)
      : box_(discrete.grids[0]),
        order_(discrete.overset.order),
        cells_(cells),
        weights_(box_.nodes.size()) {
    for (int face = 0; face < 2 * box_.dimension; ++face)
      ends_.emplace_back(cells, cells_a_step(discrete, 0, face), discrete.problem.scheme.precision);
    const double scale = discrete.squared_step() / std::pow(*discrete.problem.domain.spacing, 2);
    for_each_node(box_.nodes, [&](const Index3& node) {
      weights_[box_.nodes.offset(node)] = scale * squared_speed(box_, node);
    });
  }

  Values second_difference(const Values& u) {
    uses_ = 0;
    Values sum = laplacian(order_, u);
    if (order_ > 2) sum += laplacian(order_ / 2, laplacian(order_ / 2, u)) / 12;
    return sum;
  }

 private:
  Values laplacian(int order, const Values& u) {
    constexpr std::array series{1.0, -1.0 / 12, 1.0 / 90, -1.0 / 560};
    Values sum = Values::Zero(u.size());
    for (int axis = 0; axis < box_.dimension; ++axis) {
      Values power = u;
      for (int n = 0; n < order / 2; ++n) sum += series.at(n) * (power = stretched(axis, power));
    }
    return weights_ * sum;
  }

  Values stretched(int axis, const Values& u) {
    Values a = Values::Zero(u.size());
    const int last = box_.cells(axis);
    for_each_node(box_.nodes.face(axis, 0), [&](const Index3& first) {
      const auto at = [&](int n) { return box_.nodes.offset(shifted(first, axis, n)); };
      for (int n = 1; n < last; ++n) a[at(n)] = u[at(n - 1)] - 2 * u[at(n)] + u[at(n + 1)];
      for (const int side : {0, 1}) {
        const auto outwards = [&](int n) { return at(side == 0 ? cells_ - n : last - cells_ + n); };
        Values line(cells_ + 2);
        for (int n = -1; n <= cells_; ++n) line[n + 1] = u[outwards(n)];
        if (uses_ == memories_.size()) memories_.emplace_back(Values::Zero(2 * cells_));
        const Values result = ends_[2 * axis + side].difference(line, memories_[uses_++]);
        for (int n = 0; n <= cells_; ++n) a[outwards(n)] = result[n];
      }
    });
    return a;
  }

  const DiscreteGrid& box_;
  int order_, cells_;
  Values weights_;
  std::vector<PlainEnd> ends_;
  std::deque<Values> memories_;  ///< in the order of their uses in a step
  std::size_t uses_ = 0;
};

constexpr const char* open_box = R"toml(
domain = { spacing = 0.1, wave_speed = "1 + 0.5 * sin(2 * x + 1)" }
time.end = 1
grid = [{ name = "box", type = "box", min = [0], max = [1.9], boundary = { type = "absorbing", cells = 5 } }]
)toml";

void check_against_plain(const Settings& settings, double tolerance) {
  SCOPED_TRACE(testing::PrintToString(settings));
  const Discretisation discrete =
      discretise(parse_case(open_box, "box.toml", settings), Communicator());
  Stepper stepper(discrete, Communicator());
  const IndexBox& nodes = discrete.grids[0].nodes;
  const auto read = [&](Level level) {
    Values values(nodes.size());
    stepper.field(level).read(0, nodes, values.data());
    return values;
  };
  std::mt19937 random(1);
  for (const Level level : {Level::current, Level::previous}) {
    Values values = Values::Zero(nodes.size());
    for_each_node(nodes.grown(discrete.overset.dimension, -1), [&](const Index3& node) {
      values[nodes.offset(node)] = std::uniform_real_distribution<double>(-1, 1)(random);
    });
    stepper.field(level).write(0, nodes, values.data());
  }
  stepper.resume(1);
  Values now = read(Level::current), before = read(Level::previous);
  PlainBox plain(discrete, 5);
  for (int step = 0; step < 6; ++step) {
    stepper.step();
    before = 2 * now - before + plain.second_difference(now);
    now.swap(before);
  }
  EXPECT_GT(now.abs().maxCoeff(), 0.5);
  EXPECT_LT((read(Level::current) - now).abs().maxCoeff(), tolerance);
}

TEST(MatchedLayers, StepAsThePlainFormulasDo) {
  const std::vector<Settings> boxes{
      {},
      {"grid.box.min=[0, 0]", "grid.box.max=[1.9, 1.2]",
       "domain.wave_speed=1 + 0.5 * sin(2 * x + 3 * y)"},
      {"grid.box.min=[0, 0, 0]", "grid.box.max=[1.9, 1, 0.9]", "domain.wave_speed=1.3"},
      {"grid.box.min=[0, 0, 0]", "grid.box.max=[1, 0.9, 1.1]",
       "domain.wave_speed=1 + 0.5 * sin(2 * x + 3 * y - z)"}};
  for (const Settings& box : boxes) {
    for (const std::string order : {"scheme.order=2", "scheme.order=4", "scheme.order=8"}) {
      check_against_plain(box + Settings{order}, 1e-12);
      check_against_plain(box + Settings{order, "scheme.precision=single"}, 5e-5);
    }
  }
}

}  // namespace
}  // namespace overwave
