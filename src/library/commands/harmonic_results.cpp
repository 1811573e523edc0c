#include "library/commands/harmonic_results.hpp"

#include <fmt/core.h>

#include "discrete/cut/cut_operator.hpp"
#include "io/harmonic_files.hpp"
#include "io/result_pictures.hpp"
#include "library/recorder.hpp"
#include "physics/incident_wave.hpp"
#include "physics/time_harmonic.hpp"
#include "studies/diffraction.hpp"

namespace overwave {
namespace {

void write_far_field(const Job& job, const CaseSpec& spec, const Discretisation& discrete,
                     const Stepper& stepper, WaveHoltz& solver) {
  solver.show(Part::real, nullptr);
  const FarField pattern = far_field(discrete, stepper, job.world());
  job.put_table("far_field.csv", far_field_table({pattern}));
  on_root(job.world(), [&] {
    if (!job.output_of(spec).pictures) return;
    draw_far_field({pattern}, {}, picture_title(spec), job.folder() / "far_field.png");
  });
}

void write_receivers(const Job& job, const Discretisation& discrete, const Stepper& stepper,
                     WaveHoltz& solver) {
  const std::vector<Receiver>& receivers = discrete.problem.receivers->points;
  std::vector<Vec3> points;
  for (const Receiver& receiver : receivers) points.push_back(receiver.position);
  const std::vector<Complex> values = solver.values_at(points, stepper);
  std::string text = "name,x,y,z,real,imag,abs\n";
  on_root(job.world(), [&] {
    for (std::size_t n = 0; n < points.size(); ++n) {
      const Vec3& x = points[n];
      const FunctionPtr added = added_to_receiver(discrete, x);
      const Complex u = values[n] + (added ? added->amplitude(x, {}) : 0);
      text += fmt::format("{},{},{},{},{}\n", csv_cell(receivers[n].name), x[0], x[1], x[2],
                          complex_cells(u));
    }
  });
  job.put_table("amplitudes.csv", text);
}

void write_orders(const Job& job, const std::vector<DiffractionOrder>& orders) {
  if (orders.empty()) return;
  std::string text = "side,m,n,real,imag,abs,power\n";
  for (const auto& [reflected, number, amplitude, power] : orders)
    text += fmt::format("{},{},{},{},{}\n", reflected ? "reflected" : "transmitted", number[0],
                        number[1], complex_cells(amplitude), power);
  job.put_table("orders.csv", text);
}

}  // namespace

std::vector<std::string> harmonic_files() {
  return {solution_name,   "solution.xdmf", "solution.png",   "grid.png",  "medium.png",
          "far_field.csv", "far_field.png", "amplitudes.csv", "orders.csv"};
}

void write_harmonic_results(const Job& job, const CaseSpec& spec, const Discretisation& discrete,
                            const Stepper& stepper, WaveHoltz& solver, bool with_far_field) {
  if (with_far_field) write_far_field(job, spec, discrete, stepper, solver);
  write_orders(job, diffraction_orders(discrete, stepper, solver));
  if (spec.receivers) write_receivers(job, discrete, stepper, solver);
  solver.show(Part::real, field_added_to_output(discrete.problem));
  job.keep_fields({"u_real", "u_imag"}, amplitude_parts(discrete, stepper), discrete);
  if (job.output_of(spec).snapshots > 0) {
    write_amplitude_file(job.folder() / solution_name, spec, discrete, stepper, job.world());
  }
  if (!job.output_of(spec).pictures) return;
  write_grid_picture(job.folder() / "grid.png", spec, discrete, job.world());
  write_field_picture(job.folder() / "solution.png", spec, discrete, stepper, job.world(),
                      fmt::format("Re u{} at omega = {:.6g}", output_qualifier(discrete.problem),
                                  spec.helmholtz->omega));
}

}  // namespace overwave
