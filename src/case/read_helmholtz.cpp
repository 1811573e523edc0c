// [helmholtz].
#include "case/read_drive.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {

void read_helmholtz(const Entry& table, const Entry& time, CaseSpec& spec) {
  if (!table) return;
  table.allow({"omega", "f", "f_imag", "tolerance", "max_iterations", "periods", "steps_per_period",
               "far_field"});
  HelmholtzSpec settings;
  settings.origin = table.origin();
  table["omega"].require("Give the angular frequency, such as omega = 10.");
  settings.omega = table["omega"].positive();
  settings.f = table["f"].function(Variables::field);
  settings.f_imag = table["f_imag"].function(Variables::field);
  if (const Entry tolerance = table["tolerance"]) {
    settings.tolerance = tolerance.positive();
    if (settings.tolerance >= 1) {
      tolerance.fail("must be below 1", "It is relative; 1e-9 is the default.");
    }
  }
  if (const Entry most = table["max_iterations"]) {
    settings.max_iterations = most.integer(1, 100000000);
  }
  if (const Entry periods = table["periods"]) settings.periods = periods.integer(1, 10000);
  if (const Entry steps = table["steps_per_period"]) {
    settings.steps_per_period = steps.integer(5, 100000000);
  }
  if (const Entry count = table["far_field"]) {
    settings.far_field = count.integer(0, spec.domain.dimension == 2 ? 100000 : 720);
  }
  settings.only = !time["end"];
  if (settings.only) spec.time.end = settings.period();
  spec.helmholtz = std::make_shared<HelmholtzSpec>(std::move(settings));
}

}  // namespace overwave
