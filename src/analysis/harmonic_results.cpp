#include "analysis/harmonic_results.hpp"

#include <fmt/core.h>

#include "analysis/far_field.hpp"
#include "case/helmholtz_spec.hpp"
#include "case/incident_wave.hpp"
#include "case/receivers.hpp"
#include "library/recorder.hpp"
#include "output/amplitude_file.hpp"
#include "output/on_root.hpp"
#include "output/receivers_file.hpp"
#include "output/result_pictures.hpp"
#include "stepping/point_sampler.hpp"

namespace overwave {
namespace {

void write_far_field(const Job& job, const Problem& problem, const Stepper& stepper,
                     WaveHoltz& solver) {
  solver.show(Part::real, nullptr);
  const FarField pattern = far_field(problem, stepper, job.world());
  on_root(job.world(), [&] {
    replace_file(job.folder() / "far_field.csv", far_field_table(pattern));
    if (!problem.spec.output.pictures) return;
    draw_far_field(pattern, picture_title(problem.spec), job.folder() / "far_field.png");
  });
}

void write_receivers(const Job& job, const Problem& problem, const Stepper& stepper,
                     WaveHoltz& solver) {
  const std::vector<Receiver>& receivers = problem.spec.receivers->points;
  std::vector<Vec3> points;
  for (const Receiver& receiver : receivers) points.push_back(receiver.position);
  PointSampler sampler(stepper, points, job.world());
  const auto sample = [&](Part part) {
    solver.show(part, nullptr);
    sampler.take();
    return sampler.collect();
  };
  const Vector real = sample(Part::real);
  const Vector imag = sample(Part::imaginary);
  on_root(job.world(), [&] {
    const FunctionPtr added = field_added_to_output(problem.spec);
    std::string text = "name,x,y,z,real,imag,abs\n";
    for (std::size_t n = 0; n < points.size(); ++n) {
      const Vec3& x = points[n];
      const Complex u = Complex(real[n], imag[n]) + (added ? added->amplitude(x, {}) : 0);
      text += fmt::format("{},{},{},{},{},{},{}\n", csv_cell(receivers[n].name), x[0], x[1], x[2],
                          u.real(), u.imag(), std::abs(u));
    }
    replace_file(job.folder() / "amplitudes.csv", text);
  });
}

}  // namespace

std::vector<std::string> harmonic_files() {
  return {solution_name,   "solution.xdmf", "solution.png",  "grid.png",
          "far_field.csv", "far_field.png", "amplitudes.csv"};
}

void write_harmonic_results(const Job& job, const Problem& problem, const Stepper& stepper,
                            WaveHoltz& solver, bool with_far_field) {
  const CaseSpec& spec = problem.spec;
  if (with_far_field) write_far_field(job, problem, stepper, solver);
  if (spec.receivers) write_receivers(job, problem, stepper, solver);
  solver.show(Part::real, field_added_to_output(spec));
  if (spec.output.snapshots > 0) {
    write_amplitude_file(job.folder() / solution_name, problem, stepper, job.world());
  }
  if (!spec.output.pictures) return;
  write_grid_picture(job.folder() / "grid.png", problem, job.world());
  write_field_picture(
      job.folder() / "solution.png", problem, stepper, job.world(),
      fmt::format("Re u{} at omega = {:.6g}", output_qualifier(spec), spec.helmholtz->omega));
}

}  // namespace overwave
