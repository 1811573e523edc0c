// The ports of impedance walls. Such a wall adds C u_t to M u_tt + K u = 0, with C its area times
// Y / (rho c). A port's flux is spread over the nodes as the step spreads the flux of a Neumann
// wall, so that the field stays smooth up to the wall. See docs/materials.md.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "discrete/cut/cut_model.hpp"
#include "discrete/cut/cut_operator.hpp"
#include "discrete/media/losses.hpp"
#include "discrete/node_roles.hpp"
#include "discrete/self_adjoint/rows.hpp"
#include "discrete/self_adjoint/summation.hpp"
#include "physics/media/admittance.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

constexpr int lines_of_a_port = 4;

/// The trapezoid rule keeps a resonance passive.
Biquad filter_of(const Admittance::Resonance& part, double dt) {
  const double ratio = 2 / (part.omega * dt);
  const double fast = part.quality * ratio, slow = part.quality / ratio, sum = 1 + fast + slow;
  return {part.strength / sum, 0, -part.strength / sum, 2 * (slow - fast) / sum,
          (fast + slow - 1) / sum};
}

/// A step may make a resistance too small by `shortfall` (omega dt)^2. A second difference that
/// lags by a step makes that up, and leaves it passive as long as the shortfall is at most 1/4.
WallLaw law_of(const Admittance& wall, const Discretisation& discrete, double shortfall) {
  const double dt = discrete.plan.dt;
  WallLaw law;
  if (const HelmholtzSpec* harmonic = harmonic_settings(discrete.problem)) {
    const double phase = harmonic->omega * dt,
                 theta = 2 * pi / static_cast<double>(discrete.plan.steps);
    const std::complex<double> admittance = wall.at(harmonic->omega);
    law.resistance = admittance.real() * phase / std::sin(theta);
    const double reactive = 2 * phase * admittance.imag();
    (reactive > 0 ? law.spring : law.mass) =
        reactive / (reactive > 0 ? 4 - phase * phase : -phase * phase);
    return law;
  }
  law.resistance = wall.constant;
  const double lag = std::min(shortfall, 0.25) * wall.constant;
  if (lag > 0) law.filters.push_back({-lag, 2 * lag, -lag});
  for (const Admittance::Resonance& part : wall.resonances)
    law.filters.push_back(filter_of(part, dt));
  return law;
}

class PortMaker {
 public:
  PortMaker(const Discretisation& discrete, int number, WallPorts& ports, SparseRows& fluxes)
      : discrete_(discrete),
        number_(number),
        grid_(discrete.grids[number]),
        mask_(discrete.overset.masks[number]),
        step_(discrete.weights(number)),
        rows_(grid_),
        ports_(ports),
        fluxes_(fluxes) {}

  void add_side(int face) {
    const Boundary* wall = grid_.boundary(face);
    if (wall == nullptr || !wall->admittance) return;
    grid_.refuse_if_skewed("an impedance wall");
    const bool fourth_order = discrete_.plan.scheme.accuracy.time == 4;
    const int law = add_law(*wall->admittance, !fourth_order          ? 0
                                               : grid_.self_adjoint() ? 1.0 / 12
                                                                      : -step_.left.linear);
    const IndexSet advanced = advanced_nodes(grid_, mask_);
    for_each_node(advanced.clipped(grid_.nodes.face(face / 2, face % 2)), [&](const Index3& node) {
      ports_.law_of.push_back(law);
      const LaplacianCoefficients c = rows_.coefficients(node);
      // What a unit of flux takes from d2U, were the node's whole cell to bear it.
      const double push =
          step_.forcing * std::sqrt(discrete_.squared_step() * c.second[face / 2]) / 2;
      grid_.self_adjoint() ? add_summed(node, face, push) : add_line(node, face, push, advanced);
      end_port();
    });
  }

  /// The flux enters both passes of the step round a body.
  void add_bodies() {
    if (!grid_.cut) return;
    const CutOperator& cut = *grid_.cut;
    const double dt = discrete_.plan.dt, square = step_.right.square;
    std::map<int, int> laws;
    std::vector<int> numbers(cut.ports.empty() ? 0 : cut.unknowns.size(), -1);
    const auto number_of_unknown = [&](int n) {
      return numbers[n] >= 0 ? numbers[n]
                             : numbers[n] = number_of(cut.unknowns[n].node, cut.unknowns[n].extra);
    };
    CutRowSum sum(static_cast<int>(numbers.size()));
    for (const auto& [boundary, index, area, weights] : cut.ports) {
      const auto [law, fresh] = laws.try_emplace(boundary);
      if (fresh) law->second = add_law(*discrete_.problem.boundaries[boundary].admittance, square);
      ports_.law_of.push_back(law->second);
      const MediumPoint medium = grid_.medium ? grid_.medium->point(index) : MediumPoint();
      for (const auto& [unknown, weight] : weights) {
        ports_.reading.add(number_of_unknown(unknown), weight);
        sum.add(unknown, weight);
        // The masses times L are symmetric, so its rows serve for its columns.
        for (auto n = cut.laplacian.starts[unknown];
             square != 0 && n < cut.laplacian.starts[unknown + 1]; ++n) {
          if (cut.laplacian.columns[n] < cut.passed)
            sum.add(cut.laplacian.columns[n], square * dt * dt * weight * cut.laplacian.weights[n]);
        }
      }
      const double push =
          dt / 2 * discrete_.problem.medium.speed * area / (medium.density * medium.speed);
      const CutRow force = sum.take();
      for (std::size_t n = 0; n < force.columns.size(); ++n)
        fluxes_.add(number_of_unknown(force.columns[n]),
                    push * force.weights[n] / cut.unknowns[force.columns[n]].mass);
      end_port();
    }
  }

 private:
  int add_law(const Admittance& wall, double shortfall) {
    ports_.laws.push_back(law_of(wall, discrete_, shortfall));
    return static_cast<int>(ports_.laws.size()) - 1;
  }

  int number_of(const Index3& node, int extra = -1) {
    const auto [entry, fresh] =
        ports_.numbers.try_emplace({number_, node, extra}, ports_.nodes.size());
    if (fresh) ports_.nodes.push_back(entry->first);
    return entry->second;
  }

  void end_port() {
    ports_.reading.end_row();
    fluxes_.end_row();
  }

  double mass_of(const Index3& node) {
    return rows_.coefficients(node).mass() * quadrature_weight(grid_, node);
  }

  /// On a self-adjoint grid the flux is the wall node's own, but for the second pass.
  void add_summed(const Index3& node, int face, double push) {
    const double own =
        push / SummationAxis(grid_, face / 2, grid_.self_adjoint_order).weight(node[face / 2]);
    ports_.reading.add(number_of(node), 1);
    fluxes_.add(number_of(node), own);
    if (!discrete_.takes_two_passes(number_)) return;
    for (const auto& [other, weight] : SelfAdjointRows(rows_).laplacian(node)) {
      if (role_of(grid_, mask_, grid_.wrapped(other)) != Role::advanced) continue;
      fluxes_.add(number_of(grid_.wrapped(other)),
                  own * discrete_.squared_step() / 12 * weight * mass_of(node) / mass_of(other));
    }
  }

  /// Across a mirror the step is X P(X), with X minus the second difference. A flux with the
  /// profile P then excites no wave that clings to the wall. It is too large by P's first term,
  /// which the reading takes off again. Both are positive on every cosine, so the port is passive.
  void add_line(const Index3& node, int face, double push, const IndexSet& advanced) {
    const int axis = face / 2, order = discrete_.overset.order_on(number_);
    const auto inside = [&](int line) { return shifted(node, axis, face % 2 == 0 ? line : -line); };
    bool clear = order > 2;
    for (int line = 0; line < lines_of_a_port && clear; ++line) {
      const auto alike = [&] {
        return std::abs(std::log(rows_.coefficients(inside(line)).mass() /
                                 rows_.coefficients(node).mass())) < 1;
      };
      clear = advanced.contains(inside(line)) && !mask_.cut.contains(inside(line)) && alike();
    }
    const double bend = step_.right.square * 4 * std::pow(push / step_.forcing, 2);
    std::array<double, lines_of_a_port> powers{1, clear ? 1.0 / 12 - bend : 0};
    if (clear && order == 8) powers = {1, powers[1], 1.0 / 90 - bend / 6, 1.0 / 560 - bend / 144};
    constexpr std::array<double, lines_of_a_port> curvature{2, -5, 4, -1};
    for (int line = 0; line < (clear ? lines_of_a_port : 1); ++line) {
      const int number = number_of(inside(line));
      ports_.reading.add(number,
                         (line == 0 ? 1 : 0) + std::min(powers[1], 1.0 / 3) * curvature[line]);
      double profile = 0;
      for (int power = line; power < lines_of_a_port; ++power)
        profile += powers[power] * even_difference_weight(power, line);
      const double own_mass = rows_.coefficients(inside(line)).mass();
      if (profile != 0)
        fluxes_.add(number, 2 * push * profile * rows_.coefficients(node).mass() / own_mass);
    }
  }

  const Discretisation& discrete_;
  int number_;
  const DiscreteGrid& grid_;
  const GridMask& mask_;
  const StepWeights& step_;
  OperatorRows rows_;
  WallPorts& ports_;
  SparseRows& fluxes_;  ///< by port, over nodes
};

void couple(WallPorts& ports) {
  std::vector<CutRow> rows(ports.count());
#pragma omp parallel if (ports.count() > 1000)
  {
    CutRowSum sum(ports.count());
#pragma omp for schedule(dynamic, 64)
    for (int port = 0; port < ports.count(); ++port) {
      for (auto n = ports.reading.starts[port]; n < ports.reading.starts[port + 1]; ++n) {
        const int node = ports.reading.columns[n];
        const double weight = ports.reading.weights[n] * ports.yielding[node];
        for (auto m = ports.forcing.starts[node]; m < ports.forcing.starts[node + 1]; ++m)
          sum.add(ports.forcing.columns[m], weight * ports.forcing.weights[m]);
      }
      rows[port] = sum.take();
    }
  }
  for (int port = 0; port < ports.count(); ++port) {
    const double inertia = ports.laws[ports.law_of[port]].inertia();
    for (std::size_t n = 0; n < rows[port].columns.size(); ++n) {
      ports.coupling.add(rows[port].columns[n], inertia * rows[port].weights[n]);
      ports.divisors[port] += inertia * std::abs(rows[port].weights[n]);
    }
    ports.coupling.end_row();
  }
}

/// The sweeps after which the fluxes of an even field have settled.
int sweeps_needed(const WallPorts& ports) {
  constexpr int most = 200;
  constexpr double tolerance = 2e-5;
  std::vector<double> flux, left;
  for (const double divisor : ports.divisors) flux.push_back(1 / divisor);
  for (int sweep = 0; sweep < most; ++sweep) {
    left.clear();
    for (const double own : flux) left.push_back(1 - own);
    for_each_entry(ports.coupling,
                   [&](int row, int column, double weight) { left[row] -= weight * flux[column]; });
    if (std::all_of(left.begin(), left.end(),
                    [](double value) { return std::abs(value) < tolerance; }))
      return sweep;
    for (int port = 0; port < ports.count(); ++port)
      flux[port] += left[port] / ports.divisors[port];
  }
  return most;
}

}  // namespace

double WallLaw::direct() const {
  double sum = resistance;
  for (const Biquad& filter : filters) sum += filter.b0;
  return sum;
}

WallPorts wall_ports(const Discretisation& discrete, const LossStep<double>& loss,
                     LossStage stage) {
  WallPorts ports;
  SparseRows fluxes;
  for (int number = 0; number < static_cast<int>(discrete.grids.size()); ++number) {
    if (loss_stage(discrete, number) != stage) continue;
    PortMaker maker(discrete, number, ports, fluxes);
    for (int face = 0; face < 2 * discrete.overset.dimension; ++face) maker.add_side(face);
    maker.add_bodies();
  }
  ports.forcing = rows_of_entries(static_cast<int>(ports.nodes.size()), [&](const auto& visit) {
    for_each_entry(fluxes, [&](int port, int node, double weight) { visit(node, port, weight); });
  });
  fluxes = {};
  for (const auto& [grid, node, extra] : ports.nodes)
    ports.yielding.push_back(1 / (1 + loss.inertia.at(loss_level(discrete.grids[grid], node))));
  ports.divisors.assign(ports.count(), 1);
  if (stage == LossStage::implicit) return ports;
  couple(ports);
  ports.sweeps = sweeps_needed(ports);
  return ports;
}

}  // namespace overwave
