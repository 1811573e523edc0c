#include "overwave/modes.hpp"

#include <fmt/format.h>

#include "case/tables.hpp"
#include "io/result_pictures.hpp"
#include "library/describe.hpp"
#include "library/job.hpp"
#include "library/spec_of.hpp"
#include "studies/modes.hpp"
#include "studies/spectra.hpp"
#include "time/discretise.hpp"

namespace overwave {
namespace {

void check_request(int count, double near) {
  if (count < 1 || count > 2000)
    throw InputError("--count", "the number of modes must be from 1 to 2000",
                     "For example: --count 10.");
  if (!(near >= 0 && std::isfinite(near)))
    throw InputError("--near", "the frequency must not be negative", "Give an angular frequency.");
}

void write_modes(const Job& job, const CaseSpec& spec, const Discretisation& discrete,
                 const Stepper& stepper, StepOperator& step,
                 const std::vector<NaturalMode>& found) {
  constexpr std::size_t most_drawn = 12;
  std::string text = "omega,residual\n";
  std::vector<std::string> names, labels;
  Vector omegas;
  for (const NaturalMode& mode : found) {
    text += fmt::format("{},{}\n", mode.omega, mode.residual);
    if (labels.size() < most_drawn)
      labels.push_back(fmt::format("mode {}, omega = {:.6g}", names.size(), mode.omega));
    names.push_back(fmt::format("mode_{}", names.size()));
    omegas.push_back(mode.omega);
  }
  job.put_table("eigenvalues.csv", text);
  const auto shape = [&](std::size_t n) -> SlabValues {
    step.show(found[n].shape);
    return current_field(discrete, stepper)(n);
  };
  job.keep_fields(names, shape, discrete);
  if (job.output_of(spec).snapshots > 0) {
    write_fields_file(
        job.folder() / "modes.h5", names, shape,
        [&](const Hdf5File& file) { file.add_list("/omega", omegas); }, spec, discrete,
        job.world());
  }
  if (job.output_of(spec).pictures)
    write_field_pictures(job.folder() / "modes.png", spec, discrete, labels, shape, true,
                         job.world());
}

}  // namespace

Summary modes(const Case& wave_case, int count, double near, const RunOptions& options) {
  check_request(count, near);
  const Job job("modes", {"eigenvalues.csv", "modes.h5", "modes.xdmf", "modes.png"}, wave_case,
                options);
  const Stopwatch watch;
  CaseSpec spec = spec_of(wave_case);
  static_cast<Problem&>(spec) = without_damping(spec);
  spec.time.end =
      spec.time.dt ? 1000 * *spec.time.dt : 1000 * resolved_length(spec) / spec.medium.speed;
  const Discretisation discrete = homogeneous(discretise_for_device(spec, job.world()));
  refuse_uncarried(discrete, near / (2 * pi), "--near");
  Stepper stepper(discrete, job.world());
  const double setup = watch.seconds();
  Summary summary = describe(spec, discrete, job.world());
  if (options.on_start) options.on_start(summary);
  job.begin(summary);
  const auto search = [&] {
    StepOperator step(discrete, stepper, job.world());
    StopPoll poll({}, options.stop_requested, job.world());
    const std::vector<NaturalMode> found = find_modes(discrete, step, count, near, [&](int known) {
      if (options.on_progress) options.on_progress({known, count + 1, 0});
      if (const auto reason = poll.reason_to_stop())
        throw RunError(spec.file, *reason, "A search for modes keeps no checkpoint.");
    });
    const double searched = watch.seconds();
    for (const NaturalMode& mode : found) summary.modes.push_back({mode.omega, mode.residual});
    if (const auto warning = coarse_frequency(discrete, found.back().omega / (2 * pi),
                                              spec.file + ": the highest mode"))
      summary.warnings.push_back(*warning);
    write_modes(job, spec, discrete, stepper, step, found);
    summary.steps = step.steps_taken();
    finish_search(summary, setup, searched, watch.seconds(), job.world());
    return summary;
  };
  return job.complete(search, [&] { return summary; });
}

}  // namespace overwave
