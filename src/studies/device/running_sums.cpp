#include "studies/running_sums.hpp"

#include <algorithm>
#include <numeric>

#include "geometry/absorbing_layer.hpp"
#include "kernels/forcing.hpp"
#include "kernels/sums/running_sums.hpp"
#include "physics/incident_wave.hpp"
#include "time/device/integrator.hpp"

namespace overwave {
namespace {

/// What results add to the field, on the device.
class DeviceWave {
 public:
  explicit DeviceWave(const DeviceGrid& grid)
      : wave_(*grid.discrete.problem.incident), dt_(grid.discrete.plan.dt) {
    const Discretisation& discrete = grid.discrete;
    const bool harmonic = wave_.signal.function->frequency().has_value();
    IncidentWave steady = wave_;
    steady.ramp = 0;
    const FunctionPtr added = steady.added_to_output();
    const auto rows_behind = [&](const Vec3& x) {
      return dot(wave_.direction, x - wave_.start) / wave_.speed * rows_a_step / dt_;
    };
    first_ = zero_field("overwave::added_wave", grid.layout.size(), false);
    if (harmonic) second_ = zero_field("overwave::added_wave", grid.layout.size(), false);
    grid.fill(
        [&](int number, const Index3& node) -> Complex {
          const Vec3 x = discrete.grids[number].position(node);
          if (!stated_nodes(discrete.grids[number]).contains(node)) return 0;
          return harmonic ? added->amplitude(x, {}) : rows_behind(x);
        },
        wave_.origin, first_, second_);
    if (harmonic) return;
    const double lead = -rows_behind(open_box(discrete.problem)->upstream_corner(wave_.direction));
    Vector table(rows_a_step * discrete.plan.steps + std::llround(std::max(lead, 0.0)) + 4 * zeros);
    for (std::size_t n = zeros; n < table.size(); ++n)
      table[n] =
          checked_value(*wave_.signal.function, static_cast<double>(n - zeros) * dt_ / rows_a_step,
                        discrete.problem.time.end);
    table_ = upload("overwave::added_pulse", table);
  }

  AddedWave views() const {
    return {first_.as<double>().data(), second_.as<double>().data(), table_.data(),
            static_cast<int>(table_.size())};
  }

  AddedWave::Instant at(std::int64_t step) const {
    const double time = static_cast<double>(step) * dt_;
    const double phase = wave_.signal.function->frequency().value_or(0) * time;
    const double rise = wave_.rise(time);
    return {static_cast<double>(rows_a_step * step + zeros), rise * std::cos(phase),
            rise * std::sin(phase)};
  }

 private:
  static constexpr std::int64_t rows_a_step = 4, zeros = 4;
  IncidentWave wave_;
  double dt_;
  AnyField first_, second_;
  Array<double> table_;
};

/// The nodes at which a wall holds the field at zero. Each would cost a sweep a line of the cache.
Region silent_nodes(const Subdomain& local) {
  return local.region([&](const StoredPatch& patch) {
    const DiscreteGrid& grid = local.grid(patch);
    IndexSet silent, driven;
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      const Boundary* wall = grid.boundary(face);
      if (wall == nullptr || wall->b != 0 || wall->is_open()) continue;
      IndexSet& side = wall->data ? driven : silent;
      side = side | local.mask(patch).discretisation.clipped(
                        intersection(grid.nodes.face(face / 2, face % 2), patch.nodes));
    }
    return silent - driven;
  });
}

/// The transforms of u and du/dn at the nodes of the far field's surface. Each rank sums the part
/// of a difference that it owns.
class SurfaceSums {
 public:
  SurfaceSums(const DeviceGrid& grid, const Vector& omegas)
      : grid_(grid), faces_(surface_faces(grid.discrete)), width_(2 * omegas.size()) {
    SparseRows rows;
    for (const SurfaceFace& face : faces_) {
      for_each_node(face.nodes, [&](const Index3& node) {
        for (const bool slope : {false, true}) add_row(face, node, slope, rows);
      });
    }
    rows_ = {"overwave::surface_rows", rows};
    omegas_ = upload("overwave::surface_omegas", omegas);
    phases_ = zero_array("overwave::surface_phases", width_);
    samples_ = zero_array("overwave::surface_samples", places_.size());
    sums_ = zero_array("overwave::surface_sums", places_.size() * width_);
  }

  void take(const AnyField& u, double time, double weight) const {
    with_values(u,
                [&](auto values) { take_samples(grid_.space, rows_.views(), values, samples_); });
    transform_samples(grid_.space, omegas_, time, weight, phases_, samples_, sums_);
    host_.clear();
  }

  /// A checkpoint holds the sums over the ranks, which go back to the owners of the nodes.
  StateField state() const {
    StateField field{"surface", {}, false, {}, {}, {}, count_ * width_};
    for (const std::size_t place : places_) {
      for (std::size_t n = 0; n < width_; ++n) field.extra_places.push_back(place * width_ + n);
    }
    field.read_extras = [this](double* values) { std::copy(host().begin(), host().end(), values); };
    field.write_extras = [this](const double* values) {
      host_.assign(values, values + sums_.size());
      for (std::size_t n = 0; n < host_.size(); ++n) host_[n] *= owned_[n / width_] ? 1 : 0;
      Kokkos::deep_copy(sums_, HostValues<double>(host_.data(), host_.size()));
    };
    return field;
  }

  std::vector<SurfaceFace> faces(std::size_t frequency, const Communicator& world) const {
    std::vector<Complex> all(count_);
    for (std::size_t row = 0; row < places_.size(); ++row) {
      const double* own = &host()[row * width_ + 2 * frequency];
      all[places_[row]] = {own[0], own[1]};
    }
    world.sum(reinterpret_cast<double*>(all.data()), 2 * static_cast<int>(count_));
    std::vector<SurfaceFace> faces = faces_;
    const Complex* next = all.data();
    for (SurfaceFace& face : faces) {
      for (std::size_t n = 0; n < face.value.size(); ++n) {
        face.value[n] = *next++;
        face.slope[n] = *next++;
      }
    }
    return faces;
  }

 private:
  void add_row(const SurfaceFace& face, const Index3& node, bool slope, SparseRows& rows) {
    bool any = false, owned = false;
    for (int by = slope ? -surface_margin : 0; by <= (slope ? surface_margin : 0); ++by) {
      const Index3 other = shifted(node, face.axis, by);
      const StoredPatch* patch =
          grid_.layout.find(grid_.discrete.partition.owner(face.grid, other));
      if (patch == nullptr) continue;
      rows.add(patch->slot(other), slope ? face.slope_weight(by) : 1);
      any = true;
      owned = owned || by == 0;
    }
    if (any) {
      rows.end_row();
      places_.push_back(count_);
      owned_.push_back(owned);
    }
    ++count_;
  }

  const Vector& host() const {
    if (host_.empty()) host_ = download(sums_);
    return host_;
  }

  const DeviceGrid& grid_;
  std::vector<SurfaceFace> faces_;
  std::size_t width_, count_ = 0;    ///< of the sums of a row; and the rows of all ranks
  std::vector<std::size_t> places_;  ///< of this rank's rows among those
  std::vector<bool> owned_;
  DeviceRows rows_;
  Array<double> omegas_, phases_, samples_, sums_;
  mutable Vector host_;  ///< a copy of the sums, unless it is empty
};

}  // namespace

struct RunningSums::Parts {
  struct Sum {
    AnyField values;
    StateField field;
  };

  Parts(Integrator& stepped, Plan asked)
      : integrator(stepped), grid(stepped.grid), plan(std::move(asked)) {
    if (plan.peak || plan.fields) {
      nodes = grid.nodes(grid.shown & grid.stated());
      if (field_added_to_output(grid.discrete.problem)) wave.emplace(grid);
    }
    if (plan.peak) {
      peaks = {make_sum("peak", true), make_sum("relative_squares", true)};
      // An update does not know the incident wave.
      unraised = wave ? nodes
                      : grid.nodes((grid.shown & grid.stated()) - silent_nodes(grid) -
                                   integrator.raise_in_updates(peak_arrays()));
    }
    for (std::size_t n = 0; plan.fields && n < 2 * plan.omegas.size(); ++n)
      transforms.push_back(make_sum("transform_" + std::to_string(n), false));
    if (plan.surface) integrator.keep(surface.emplace(grid, plan.omegas).state());
    if (!plan.surface && !plan.fields) return;
    const bool root = integrator.world.rank() == 0;
    integrator.keep({"stride",
                     {},
                     false,
                     {},
                     {},
                     {},
                     1,
                     {0},
                     [this, root](double* value) { *value = root ? plan.stride : 0; },
                     [this](const double* value) { plan.stride = static_cast<int>(*value); }});
  }

  Sum make_sum(std::string name, bool single) {
    const AnyField values = zero_field("overwave::running_sum", grid.layout.size(), single);
    std::vector<int> grids(grid.discrete.grids.size());
    std::iota(grids.begin(), grids.end(), 0);
    const StateField field{std::move(name), grids, false,
                           [this, values](int patch, const IndexBox& box, double* host) {
                             grid.read(values, *grid.layout.find(patch), box, host);
                           },
                           [this, values](int patch, const IndexBox& box, const double* host) {
                             grid.write(values, *grid.layout.find(patch), box, host);
                           }};
    integrator.keep(field);
    return {values, field};
  }

  PeakArrays peak_arrays() const {
    return {peaks[0].values.as<float>().data(), peaks[1].values.as<float>().data()};
  }

  template <class Real, bool Added>
  void take_fields(bool samples) const {
    const State& state = integrator.state();
    const auto level = [&](const AnyField& u, std::int64_t step) {
      return ShownLevel<Real, Added>{u.as<Real>().data(), Added ? wave->views() : AddedWave(),
                                     Added ? wave->at(step) : AddedWave::Instant()};
    };
    const auto now = level(state.current, state.step);
    if (plan.peak && state.step % 2 == 1) {
      raise_peaks(grid.space, state.step == 1 ? nodes : unraised, now,
                  level(state.previous, state.step - 1), peak_arrays());
    }
    for (std::size_t n = 0; samples && n < transforms.size(); n += 2) {
      const Complex factor = std::polar(weight(), plan.omegas[n / 2] * time());
      transform_field(grid.space, nodes, now, factor.real(), factor.imag(),
                      transforms[n].values.as<double>().data(),
                      transforms[n + 1].values.as<double>().data());
    }
  }

  double time() const {
    return static_cast<double>(integrator.state().step) * grid.discrete.plan.dt;
  }

  /// By the trapezoid rule.
  double weight() const {
    return plan.stride * grid.discrete.plan.dt / (integrator.state().step == 0 ? 2 : 1);
  }

  Integrator& integrator;
  const DeviceGrid& grid;
  Plan plan;
  IterationSpace nodes, unraised;  ///< all of them, and those whose peaks the updates leave
  std::optional<DeviceWave> wave;
  std::vector<Sum> peaks, transforms;
  std::optional<SurfaceSums> surface;
};

RunningSums::RunningSums(Stepper& stepper, const Plan& plan) {
  stepper.integrator().world.together(
      [&] { parts_ = std::make_unique<Parts>(stepper.integrator(), plan); });
}

RunningSums::~RunningSums() = default;

void RunningSums::take() {
  const Parts& s = *parts_;
  const State& state = s.integrator.state();
  const bool samples = state.step % s.plan.stride == 0;
  if (samples && s.surface) s.surface->take(state.current, s.time(), s.weight());
  with_precision(s.grid.single(), [&](auto real) {
    s.wave ? s.take_fields<decltype(real), true>(samples)
           : s.take_fields<decltype(real), false>(samples);
  });
}

const StateField& RunningSums::peak() const { return parts_->peaks.at(0).field; }
const StateField& RunningSums::squares() const { return parts_->peaks.at(1).field; }

const StateField& RunningSums::transform(std::size_t frequency, bool imaginary) const {
  return parts_->transforms.at(2 * frequency + (imaginary ? 1 : 0)).field;
}

std::vector<SurfaceFace> RunningSums::surface(std::size_t frequency) const {
  return parts_->surface->faces(frequency, parts_->integrator.world);
}

}  // namespace overwave
