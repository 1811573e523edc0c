// The C++ API for the package overwave, which calls all that touches MPI or Kokkos from one thread.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <atomic>
#include <memory>

#include "overwave/case.hpp"
#include "overwave/error.hpp"
#include "overwave/helmholtz.hpp"
#include "overwave/modes.hpp"
#include "overwave/results.hpp"
#include "overwave/runtime.hpp"
#include "overwave/simulation.hpp"
#include "overwave/stability.hpp"

namespace nb = nanobind;

namespace overwave {
namespace {

template <class T>
using Given = nb::ndarray<const T, nb::c_contig, nb::device::cpu>;
using NamedArrays = std::map<std::string, Given<double>>;

template <class T>
std::vector<T> copy_of(const Given<T>& array) {
  return {array.data(), array.data() + array.size()};
}

template <class T>
nb::object owned_array(std::vector<T> values) {
  auto kept = std::make_unique<std::vector<T>>(std::move(values));
  kept->reserve(1);  // so that an empty array has an address
  const nb::capsule owner(kept.get(),
                          [](void* list) noexcept { delete static_cast<std::vector<T>*>(list); });
  std::vector<T>& list = *kept.release();
  return nb::ndarray<nb::numpy, T>(list.data(), {list.size()}, owner).cast();
}

std::vector<CaseArray> arrays_of(const NamedArrays& given) {
  std::vector<CaseArray> arrays;
  for (const auto& [name, array] : given)
    arrays.push_back({name, {array.shape_ptr(), array.shape_ptr() + array.ndim()}, copy_of(array)});
  return arrays;
}

nb::dict plain_results(Results results) {
  nb::list grids;
  for (ResultGrid& grid : results.grids) {
    nb::dict fields;
    for (auto& [name, values] : grid.fields) fields[name.c_str()] = owned_array(std::move(values));
    grids.append(nb::make_tuple(grid.name, grid.dimension, grid.extent, grid.origin, grid.spacing,
                                owned_array(std::move(grid.mask)),
                                owned_array(std::move(grid.points)), fields));
  }
  nb::dict plain;
  plain["summary"] = results.summary;
  plain["receivers"] = results.receivers;
  plain["times"] = owned_array(std::move(results.times));
  plain["traces"] = owned_array(std::move(results.traces));
  plain["tables"] = results.tables;
  plain["grids"] = grids;
  return plain;
}

using SampledGrid =
    std::tuple<std::string, int, std::array<int, 3>, std::array<double, 3>, std::array<double, 3>,
               Given<std::uint8_t>, Given<double>, Given<double>>;

nb::object sample_grids(const std::vector<SampledGrid>& given, const Given<double>& places) {
  std::vector<double> samples;
  {
    const nb::gil_scoped_release release;
    std::vector<ResultGrid> grids;
    grids.reserve(given.size());
    for (const auto& [name, dimension, extent, origin, spacing, mask, points, values] : given)
      grids.push_back({name,
                       dimension,
                       extent,
                       copy_of(mask),
                       origin,
                       spacing,
                       copy_of(points),
                       {{"", copy_of(values)}}});
    std::vector<std::array<double, 3>> points(places.size() / 3);
    for (std::size_t n = 0; n < points.size(); ++n)
      std::copy_n(places.data() + 3 * n, 3, points[n].begin());
    samples = sample_field(grids, "", points);
  }
  return owned_array(std::move(samples));
}

/// What the caller's thread and the job's tell each other.
struct JobWatch {
  std::atomic<bool> stop{false};
  std::atomic<std::int64_t> done{0}, planned{0};
};

/// Calls job(options) without the GIL. An empty folder means no files.
template <class Job>
nb::dict perform(JobWatch& watch, const std::string& folder, bool restart, bool overwrite,
                 const Job& job) {
  Results results;
  RunOptions options;
  options.folder = folder;
  options.write_files = !folder.empty();
  options.restart = restart;
  options.overwrite = overwrite;
  options.results = &results;
  options.stop_requested = [&] { return watch.stop.load(); };
  options.on_progress = [&](const Progress& progress) {
    watch.planned = progress.planned_steps;
    watch.done = progress.step;
  };
  {
    const nb::gil_scoped_release release;
    job(options);
  }
  return plain_results(std::move(results));
}

/// MPI and Kokkos, and the simulations that use them. Python may drop a simulation on any thread,
/// so it is freed only here.
class Host {
 public:
  int start() {
    if (!runtime_) runtime_.emplace(DeferKokkos{});
    const auto dropped = [](const std::shared_ptr<Simulation>& each) {
      return each.use_count() == 1;
    };
    simulations_.erase(std::remove_if(simulations_.begin(), simulations_.end(), dropped),
                       simulations_.end());
    return runtime_->rank();
  }

  std::shared_ptr<Simulation> make(const Case& wave_case) {
    return simulations_.emplace_back(std::make_shared<Simulation>(wave_case));
  }

  void stop() {
    for (const std::shared_ptr<Simulation>& each : simulations_)
      [[maybe_unused]] const Simulation ended = std::move(*each);
    simulations_.clear();
    runtime_.reset();
  }

 private:
  std::optional<Runtime> runtime_;
  std::vector<std::shared_ptr<Simulation>> simulations_;
};

/// Never destroyed: a forked child must not end its parent's MPI.
Host& host() {
  static Host* const only = new Host;
  return *only;
}

struct LiveSimulation {
  std::shared_ptr<Simulation> simulation;
};

/// The view keeps `self`, and so the memory, alive.
nb::object live_field(nb::handle self, std::size_t number) {
  Simulation& simulation = *nb::cast<LiveSimulation&>(self).simulation;
  const GridPatch patch = simulation.patches().at(number);
  const FieldStorage storage = simulation.storage(patch, TimeLevel::current);
  std::array<std::size_t, 3> shape{};
  std::array<std::int64_t, 3> strides{};
  std::copy(patch.extent.rbegin(), patch.extent.rend(), shape.begin());
  std::copy(storage.strides.rbegin(), storage.strides.rend(), strides.begin());
  return nb::ndarray<nb::numpy>(storage.first, 3, shape.data(), self, strides.data(),
                                storage.single ? nb::dtype<float>() : nb::dtype<double>())
      .cast();
}

void bind_simulation(nb::module_& module) {
  using Unlocked = nb::call_guard<nb::gil_scoped_release>;
  nb::class_<LiveSimulation>(module, "Simulation")
      .def(
          "__init__",
          [](LiveSimulation* self, const Case& wave_case) {
            new (self) LiveSimulation{host().make(wave_case)};
          },
          Unlocked())
      .def(
          "step",
          [](LiveSimulation& self, JobWatch& watch, std::int64_t count) {
            watch.planned = count;
            for (; watch.done < count && !watch.stop; ++watch.done) self.simulation->step();
          },
          Unlocked())
      .def("run",
           [](LiveSimulation& self, JobWatch& watch, const std::string& folder, bool overwrite) {
             return perform(watch, folder, false, overwrite,
                            [&](const RunOptions& options) { run(*self.simulation, options); });
           })
      .def(
          "reset",
          [](LiveSimulation& self, const Case& wave_case) { self.simulation->reset(wave_case); },
          Unlocked())
      .def("results",
           [](LiveSimulation& self) { return plain_results(self.simulation->results()); })
      .def(
          "fields_changed", [](LiveSimulation& self) { self.simulation->fields_changed(); },
          Unlocked())
      .def("clock",
           [](const LiveSimulation& self) {
             const Simulation& s = *self.simulation;
             return std::tuple(s.steps_taken(), s.time(), s.dt(), s.finished());
           })
      .def("patches",
           [](const LiveSimulation& self) {
             nb::list patches;
             for (const GridPatch& patch : self.simulation->patches())
               patches.append(nb::make_tuple(patch.grid, patch.first, patch.extent));
             return patches;
           })
      .def("field", live_field);
}

void bind_jobs(nb::module_& module) {
  module.def("run", [](JobWatch& watch, const Case& wave_case, const std::string& folder,
                       bool restart, bool overwrite) {
    return perform(watch, folder, restart, overwrite,
                   [&](const RunOptions& options) { run(wave_case, options); });
  });
  module.def("helmholtz", [](JobWatch& watch, const Case& wave_case, const std::string& folder,
                             bool restart, bool overwrite) {
    return perform(watch, folder, restart, overwrite, [&](const RunOptions& options) {
      helmholtz(wave_case, options,
                [&](int iterations, double /*residual*/) { watch.done = iterations; });
    });
  });
  module.def("modes", [](JobWatch& watch, const Case& wave_case, const std::string& folder,
                         bool overwrite, int count, double near) {
    return perform(watch, folder, false, overwrite,
                   [&](const RunOptions& options) { modes(wave_case, count, near, options); });
  });
  module.def("stability", [](JobWatch& watch, const Case& wave_case, const std::string& folder,
                             bool overwrite, std::int64_t steps) {
    return perform(watch, folder, false, overwrite, [&](const RunOptions& options) {
      stability(wave_case, options, steps < 0 ? std::nullopt : std::optional(steps));
    });
  });
  module.def(
      "load",
      [](const std::string& folder, std::optional<int> snapshot) {
        return plain_results(load_results(folder, snapshot));
      },
      nb::arg(), nb::arg().none());
  module.def("sample", sample_grids);
}

}  // namespace
}  // namespace overwave

NB_MODULE(_core, module) {
  using namespace overwave;
  nb::set_leak_warnings(false);  // a simulation may live until the interpreter ends
  const nb::exception<Error> error(module, "Error");
  const nb::exception<InputError> input_error(module, "InputError",
                                              nb::make_tuple(error, nb::handle(PyExc_ValueError)));
  const nb::exception<RunError> run_error(module, "RunError",
                                          nb::make_tuple(error, nb::handle(PyExc_RuntimeError)));
  module.attr("version") = version();
  module.attr("any_end") = any_end;
  module.def(
      "start", [] { return host().start(); }, nb::call_guard<nb::gil_scoped_release>());
  module.def(
      "stop", [] { host().stop(); }, nb::call_guard<nb::gil_scoped_release>());
  nb::class_<JobWatch>(module, "Watch")
      .def(nb::init<>())
      .def("stop", [](JobWatch& self) { self.stop = true; })
      .def("progress",
           [](const JobWatch& self) { return std::tuple(self.done.load(), self.planned.load()); });
  nb::class_<Case>(module, "Case")
      .def_static("from_file",
                  [](const std::string& file, const std::vector<std::string>& overrides) {
                    return Case::from_file(file, overrides);
                  })
      .def_static("from_text",
                  [](const std::string& text, const std::string& file,
                     const std::vector<std::string>& overrides, const NamedArrays& arrays) {
                    return Case::from_text_and_arrays(text, file, overrides, arrays_of(arrays));
                  })
      .def("changed",
           [](const Case& self, const std::vector<std::string>& overrides,
              const NamedArrays& arrays) { return self.with(overrides, arrays_of(arrays)); });
  bind_simulation(module);
  bind_jobs(module);
}
