// [incident] and [helmholtz].
#include <fmt/format.h>

#include <cmath>

#include "case/tables.hpp"
#include "physics/incident_wave.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

/// Only a harmonic wave can have a Bloch phase.
void check_periods(const Entry& table, const OpenBox& box, const IncidentWave& wave) {
  if (wave.signal.function->frequency()) return;
  for (int axis = 0; axis < box.dimension; ++axis) {
    const double along = dot(box.edge(axis), wave.direction);
    if (!box.shape.periodic[axis] || std::abs(along) < 1e-9 * norm(box.edge(axis))) continue;

    table.fail(
        fmt::format("does not repeat along the periodic axis {}", "xyz"[axis]),
        "Send the pulse across that axis, or solve for one frequency with overwave helmholtz.");
  }
}

}  // namespace

Vec3 read_direction(const Entry& given, int dimension) {
  const Vec3 direction = given ? given.point(dimension) : Vec3(1);
  if (!std::isnormal(norm(direction))) {
    given.fail("has no usable length", "Give a vector such as [1, 0].");
  }
  return (1 / norm(direction)) * direction;
}

void read_incident(const Entry& table, CaseSpec& spec) {
  if (!table) return;
  table.allow(with_signal_keys({"direction", "origin", "ramp", "output"}));
  const std::optional<OpenBox> box = open_box(spec);
  if (!box) {
    table.fail("needs an open domain", R"(Give the outer box boundary = "absorbing".)");
  }
  IncidentWave wave;
  wave.origin = table.origin();
  wave.direction = read_direction(table["direction"], spec.domain.dimension);
  wave.signal = read_signal(table, spec);
  wave.cell = resolved_length(spec);
  const Vec3 corner = box->upstream_corner(wave.direction);
  wave.speed = spec.medium.speed_at(corner);

  const std::optional<double> omega = wave.signal.function->frequency();
  if (omega == 0.0) table["signal"].fail("is constant", "Give omega for a harmonic wave.");
  wave.start = table["origin"] ? table["origin"].point(spec.domain.dimension)
               : omega         ? Vec3()
                               : corner;
  const Entry ramp = table["ramp"];
  if (ramp && !omega) ramp.fail("is only for a harmonic wave", "Remove it, or give omega.");
  const double from_rest = spec.initial.u || spec.initial.ut ? 0 : 3;
  if (omega) wave.ramp = (ramp ? ramp.non_negative() : from_rest) * 2 * pi / *omega;
  if (const Entry output = table["output"]) wave.total = output.choice({"total", "scattered"}) == 0;
  check_periods(table, *box, wave);
  spec.incident = std::make_shared<IncidentWave>(std::move(wave));
}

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
