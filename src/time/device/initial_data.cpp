#include "time/device/monitor.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <memory>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "discrete/device/field_sums.hpp"
#include "discrete/device/formulas/tiled_formula.hpp"
#include "discrete/layers.hpp"
#include "geometry/absorbing_layer.hpp"
#include "overset/bounds.hpp"
#include "physics/function_formulas.hpp"
#include "time/device/host_slabs.hpp"

namespace overwave {
namespace {

/// Uniform in [-1, 1], and a function of the node alone, so that no rank count changes it.
/// The mixing step is SplitMix64's.
double random_value(std::uint64_t seed, int grid, const Index3& node) {
  std::uint64_t state = seed;
  for (const int part : {0, grid, node[0], node[1], node[2]}) {
    state += 0x9e3779b97f4a7c15 + static_cast<std::uint32_t>(part);
    state = (state ^ (state >> 30)) * 0xbf58476d1ce4e5b9;
    state = (state ^ (state >> 27)) * 0x94d049bb133111eb;
    state ^= state >> 31;
  }
  return std::ldexp(static_cast<double>(state >> 11), -52) - 1;
}

/// A function on the plain box nodes of a region, if it has a program that stores nothing there.
class FormulaOnBoxes {
 public:
  FormulaOnBoxes(const DeviceGrid& grid, const FunctionPtr& function, const Region& nodes)
      : others(nodes), space_(grid.space) {
    const std::optional<Program> program = compiler_.compile(formula_of(function));
    if (!program || !program->stored.empty()) return;
    const Region boxes = plain_box_nodes(grid, nodes);
    others = nodes - boxes;
    tiles_.emplace(grid, boxes, *program);
    result_ = uninitialised<double>("overwave::largest", 1);
  }

  bool has_program() const { return tiles_.has_value(); }

  /// Sets u to it at t = 0, and returns its largest magnitude.
  double set(const AnyField& u) const {
    if (!tiles_) return 0;
    return with_values(u, [&](auto values) {
      return set_to_formula(space_, tiles_->views(), compiler_.uniforms(0), result_, values);
    });
  }

  double distance_from(const AnyField& u, double time) const {
    if (!tiles_) return 0;
    return with_values(u, [&](auto values) {
      return distance_from_formula(space_, tiles_->views(), compiler_.uniforms(time), result_,
                                   values);
    });
  }

  Region others;  ///< the nodes that are left to the host

 private:
  Space space_;
  FormulaCompiler compiler_;
  std::optional<TiledFormula> tiles_;
  Array<double> result_;
};

double largest_allowed(const DeviceGrid& grid) {
  return grid.single() ? 1e30 : std::nextafter(largest_double, 0.0);
}

/// Throws InputError at the first of the nodes where size(patch, node) is too large or not finite.
template <class Size>
void check_values(const DeviceGrid& grid, const Function& function, const Region& nodes,
                  const Size& size) {
  for (std::size_t n = 0; n < nodes.sets.size(); ++n) {
    const StoredPatch& patch = grid.layout.patches()[n];
    for_each_node(nodes.sets[n], [&](const Index3& node) {
      const double there = size(patch, node);
      if (there <= largest_allowed(grid)) return;
      throw InputError(
          function.origin(),
          std::string(std::isfinite(there) ? "the value is too large for single precision at "
                                           : "the value is not finite at ") +
              describe_position(grid.grid(patch).position(node), grid.grid(patch).dimension),
          std::isfinite(there) ? "Scale it down." : "Make it defined throughout the domain.");
    });
  }
}

/// Sets the shown points to the function at t = 0, tapered in the layers.
void set_to_function(const DeviceGrid& grid, const FunctionPtr& function, const LayerTaper& taper,
                     const AnyField& result) {
  if (!function) return;
  const FormulaOnBoxes formula(grid, function, grid.shown);
  // Where the device meets a bad value, the host has the last word, and finds the place.
  const Region& nodes = formula.set(result) <= largest_allowed(grid) ? formula.others : grid.shown;
  const auto value = [&](const StoredPatch& patch, const Index3& node) {
    const double share = taper(patch.grid, node);
    return share == 0 ? 0 : share * function->value(grid.grid(patch).position(node), {}, 0);
  };
  const double size = largest_on_host(grid, nodes, result, FieldAccess::write,
                                      [&](const StoredPatch& patch, const Index3& node, auto& u) {
                                        const double there = value(patch, node);
                                        u = static_cast<std::decay_t<decltype(u)>>(there);
                                        return there;
                                      });
  if (size <= largest_allowed(grid)) return;
  check_values(grid, *function, nodes, [&](const StoredPatch& patch, const Index3& node) {
    return std::abs(value(patch, node));
  });
}

/// The extra unknowns round bodies continue the field a little way into the solid.
void set_extras(const DeviceGrid& grid, const TimeLevels& levels) {
  const Discretisation& discrete = grid.discrete;
  const InitialSpec& initial = discrete.problem.initial;
  std::vector<double> now, before;
  for (const auto& [number, extra] : grid.layout.extras()) {
    const Index3& node = discrete.overset.masks[number].extras[extra];
    const Vec3 x = discrete.grids[number].position(node);
    const auto value = [&](const FunctionPtr& function) {
      const double there = function ? function->value(x, {}, 0) : 0;
      if (std::abs(there) <= largest_allowed(grid)) return there;
      throw InputError(
          function->origin(),
          "the value is not finite at " + describe_position(x, discrete.overset.dimension),
          "Make it defined for a cell or two beyond the walls of bodies.");
    };
    now.push_back(initial.random_seed ? random_value(*initial.random_seed + 1 + extra, number, node)
                                      : value(initial.u));
    before.push_back(now.back() - (initial.random_seed ? 0 : discrete.plan.dt * value(initial.ut)));
  }
  const StoredPatch& row = grid.layout.extra_row();
  grid.write(levels.current, row, row.nodes, now.data());
  grid.write(levels.previous, row, row.nodes, before.data());
}

/// The parts of an amplitude, by slot and in the precision of the field.
template <class Real>
struct HostAmplitude {
  /// Only the slots that are used are ever touched, each first by the thread that fills it.
  void allocate(std::size_t slots) {
    for (auto* part : {&real, &imaginary}) {
      part->reset(new Real[slots]);
      ask_for_huge_pages(HostValues<Real>(part->get(), slots));
    }
  }

  std::unique_ptr<Real[]> real, imaginary;
};

}  // namespace

struct ExactField::Parts {
  Parts(const DeviceGrid& device_grid, FunctionPtr exact)
      : grid(device_grid),
        function(std::move(exact)),
        nodes(grid.shown & grid.stated()),
        formula(grid, function, nodes) {}

  template <class Real>
  void keep_amplitude() {
    HostAmplitude<Real>& kept = std::get<HostAmplitude<Real>>(amplitudes);
    kept.allocate(grid.layout.size());
    const auto size_at = [&](const StoredPatch& patch, const Index3& node) {
      const std::complex<double> value = function->amplitude(grid.grid(patch).position(node), {});
      return std::abs(value.real()) + std::abs(value.imag());
    };
    double size = 0;
    for (std::size_t n = 0; n < nodes.sets.size(); ++n) {
      const std::vector<Span>& spans = formula.others.sets[n].spans();
#pragma omp parallel for reduction(max : size) schedule(dynamic, 16) if (spans.size() > 16)
      for (auto span = spans.begin(); span < spans.end(); ++span)
        size = std::max(size, keep_row(grid.layout.patches()[n], *span, kept));
    }
    if (size > largest_allowed(grid)) check_values(grid, *function, formula.others, size_at);
  }

  /// Returns the largest sum of the magnitudes of the two parts.
  template <class Real>
  double keep_row(const StoredPatch& patch, const Span& span, HostAmplitude<Real>& kept) const {
    constexpr int most = 64;
    std::array<Vec3, most> x;
    std::array<std::complex<double>, most> values;
    const DiscreteGrid& own = grid.grid(patch);
    double size = 0;
    for (Index3 first = span.first(); first[0] < span.end; first[0] += most) {
      const int count = std::min(most, span.end - first[0]);
      for (int n = 0; n < count; ++n) x[n] = own.position(Index3{first[0] + n, span.j, span.k});
      function->amplitudes(x.data(), count, values.data());
      for (int n = 0, slot = patch.slot(first); n < count; ++n, ++slot) {
        kept.real[slot] = static_cast<Real>(values[n].real());
        kept.imaginary[slot] = static_cast<Real>(values[n].imag());
        size = std::max(size, magnitude(std::abs(values[n].real()) + std::abs(values[n].imag())));
      }
    }
    return size;
  }

  /// Calls visit(u, real, imaginary) at the nodes that are left to the host.
  template <class Visit>
  double with_amplitude(const AnyField& field, FieldAccess access, const Visit& visit) const {
    return largest_on_host(
        grid, formula.others, field, access,
        [&](const StoredPatch& patch, const Index3& node, auto& u) {
          const auto& kept = std::get<HostAmplitude<std::decay_t<decltype(u)>>>(amplitudes);
          return visit(u, kept.real[patch.slot(node)], kept.imaginary[patch.slot(node)]);
        });
  }

  /// Evaluates the function anew.
  double distance_on_host(const Region& where, const AnyField& field, double time) const {
    const auto value = [&](const StoredPatch& patch, const Index3& node) {
      return function->value(grid.grid(patch).position(node), {}, time);
    };
    const double distance = largest_on_host(grid, where, field, FieldAccess::read,
                                            [&](const StoredPatch& patch, const Index3& node,
                                                const auto& u) { return u - value(patch, node); });
    if (distance > largest_allowed(grid)) {
      check_values(grid, *function, where, [&](const StoredPatch& patch, const Index3& node) {
        return std::abs(value(patch, node));
      });
    }
    return distance;
  }

  const DeviceGrid& grid;
  const FunctionPtr function;
  const Region nodes;
  const FormulaOnBoxes formula;
  std::tuple<HostAmplitude<double>, HostAmplitude<float>> amplitudes;
};

ExactField::ExactField(const DeviceGrid& grid, FunctionPtr function)
    : parts_(std::make_unique<Parts>(grid, std::move(function))) {
  if (!parts_->function->frequency() || parts_->formula.others.size() == 0) return;
  grid.single() ? parts_->keep_amplitude<float>() : parts_->keep_amplitude<double>();
}

ExactField::~ExactField() = default;

bool ExactField::is_kept() const {
  return parts_->function->frequency() && !parts_->formula.has_program();
}

double ExactField::max_error(const AnyField& u, double time) const {
  const Parts& parts = *parts_;
  const double on_boxes = parts.formula.distance_from(u, time);
  // Where the device meets a bad value, the host has the last word, and finds the place.
  if (on_boxes > largest_allowed(parts.grid)) return parts.distance_on_host(parts.nodes, u, time);
  const std::optional<double> omega = parts.function->frequency();
  if (!omega) return std::max(on_boxes, parts.distance_on_host(parts.formula.others, u, time));
  const double cosine = std::cos(*omega * time);
  const double sine = std::sin(*omega * time);
  const auto error = [=](double value, double real, double imaginary) {
    return value - (cosine * real + sine * imaginary);
  };
  return std::max(on_boxes, parts.with_amplitude(u, FieldAccess::read, error));
}

void ExactField::extrapolate_back(double lag, const AnyField& result) const {
  const double angle = lag * *parts_->function->frequency();
  parts_->with_amplitude(result, FieldAccess::write, [=](auto& u, auto real, auto imaginary) {
    u = real - static_cast<decltype(real)>(angle) * imaginary;
    return 0.0;
  });
}

void set_initial_data(const DeviceGrid& grid, const ExactField* exact, const TimeLevels& levels) {
  const InitialSpec& initial = grid.discrete.problem.initial;
  const double dt = grid.discrete.plan.dt;
  const LayerTaper taper(grid.discrete);
  set_extras(grid, levels);
  if (exact != nullptr && exact->is_kept() && !taper.has_layers() &&
      initial.u == grid.discrete.problem.exact) {
    exact->extrapolate_back(0, levels.current);
    exact->extrapolate_back(dt, levels.previous);
    return;
  }
  if (const auto seed = initial.random_seed) {
    grid.fill(
        [&](int number, const Index3& node) {
          const bool stated = stated_nodes(grid.discrete.grids[number]).contains(node);
          return stated ? random_value(*seed, number, node) : 0;
        },
        "", levels.current);
  } else {
    set_to_function(grid, initial.u, taper, levels.current);
    set_to_function(grid, initial.ut, taper, levels.previous);
  }
  combine(grid.space, grid.nodes(grid.shown), 1, levels.current, -dt, levels.previous,
          levels.previous);
}

}  // namespace overwave
