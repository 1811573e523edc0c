#include "case/helmholtz_spec.hpp"
#include "library/describe.hpp"
#include "library/job.hpp"
#include "library/spec_of.hpp"
#include "library/stopwatch.hpp"
#include "output/grid_file.hpp"
#include "output/on_root.hpp"
#include "output/result_pictures.hpp"
#include "output/xdmf.hpp"

namespace overwave {

Summary write_grid(const Case& wave_case, const RunOptions& options) {
  const Job job("grid", {"grid.h5", "grid.xdmf", "grid.png"}, wave_case, options);
  const Communicator& world = job.world();
  const Stopwatch watch;
  const CaseSpec& spec = spec_of(wave_case);
  const bool harmonic = spec.helmholtz && spec.helmholtz->only;
  const Problem problem = prepare_problem(harmonic ? time_harmonic(spec) : spec, world);
  const double setup = watch.seconds();
  Summary summary = describe(problem, world);
  if (options.on_start) options.on_start(summary);
  job.begin(summary);

  const auto write = [&] {
    const Path data = job.folder() / "grid.h5";
    write_grid_file(data, problem, world, false);
    on_root(world, [&] { write_grid_xdmf(data, problem.overset); });
    if (problem.spec.output.pictures) write_grid_picture(job.folder() / "grid.png", problem, world);
    const double total = watch.seconds();
    summary.seconds = {{"total", total}, {"setup", setup}, {"output", total - setup}};
    take_largest_costs(summary, world);
    summary.status = Status::done;
    return summary;
  };
  return job.complete(write, [&] { return summary; });
}

}  // namespace overwave
