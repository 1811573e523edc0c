#include "core/stopwatch.hpp"
#include "io/grid_file.hpp"
#include "io/result_pictures.hpp"
#include "io/xdmf.hpp"
#include "library/describe.hpp"
#include "library/job.hpp"
#include "library/spec_of.hpp"
#include "parallel/on_root.hpp"
#include "physics/time_harmonic.hpp"
#include "time/discretise.hpp"

namespace overwave {

Summary write_grid(const Case& wave_case, const RunOptions& options) {
  const Job job("grid", {"grid.h5", "grid.xdmf", "grid.png"}, wave_case, options);
  const Communicator& world = job.world();
  const Stopwatch watch;
  const CaseSpec& spec = spec_of(wave_case);
  const bool harmonic = spec.helmholtz && spec.helmholtz->only;
  const Discretisation discrete = discretise(harmonic ? time_harmonic(spec) : Problem(spec), world);
  const double setup = watch.seconds();
  Summary summary = describe(spec, discrete, world);
  if (options.on_start) options.on_start(summary);
  job.begin(summary);

  const auto write = [&] {
    const Path data = job.folder() / "grid.h5";
    write_grid_file(data, spec, discrete, world, false);
    on_root(world, [&] { write_grid_xdmf(data, discrete.overset); });
    if (spec.output.pictures) write_grid_picture(job.folder() / "grid.png", spec, discrete, world);
    const double total = watch.seconds();
    summary.seconds = {{"total", total}, {"setup", setup}, {"output", total - setup}};
    take_largest_costs(summary, world);
    summary.status = Status::done;
    return summary;
  };
  return job.complete(write, [&] { return summary; });
}

}  // namespace overwave
