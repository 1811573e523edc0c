// The keys of [domain] that state the medium.
#include <fmt/format.h>

#include "case/tables.hpp"
#include "physics/media/sampled_map.hpp"

namespace overwave {
namespace {

/// Null for a constant.
FunctionPtr read_varying(const Entry& property, bool positive, const CaseSpec& spec) {
  if (property.is(Node::Kind::table)) return read_samples(property, positive, spec);
  if (property.is(Node::Kind::text) && property.text().find(".h") != std::string::npos)
    property.fail("is not an expression",
                  fmt::format(R"(For a file, write {} = {{ file = "NAME" }}.)", property.key()));
  Expression formula = property.expression(Variables::field);
  if (formula.depends_on_time()) property.fail("depends on t", "Give an expression in x, y and z.");
  return formula.is_constant() ? nullptr
                               : expression_function(std::move(formula), property.origin());
}

/// The value at a corner of the first grid, which is that round a lens or a body. Only units and
/// the built-in exact solutions depend on it.
double typical_value(const FunctionPtr& function, const CaseSpec& spec) {
  std::vector<Vec3> places{Vec3{}};
  if (const auto* box = std::get_if<BoxSpec>(&spec.domain.grids.front().shape))
    places = {box->min, 0.5 * (box->min + box->max)};
  if (const SampledMap* map = as_map(function)) places.push_back(map->lattice().origin);
  for (const Vec3& x : places) {
    const double value = function->value(x, {}, 0);
    if (value > 1e-12 && value < 1e12) return value;
  }
  return 1;
}

void read_positive(const Entry& property, const CaseSpec& spec, FunctionPtr& varying,
                   double& typical) {
  if (!property) return;
  varying = read_varying(property, true, spec);
  typical = varying ? typical_value(varying, spec) : property.positive();
}

void read_attenuation(const Entry& table, CaseSpec& spec) {
  Medium& medium = spec.medium;
  if (const Entry frequency = table["attenuation_frequency"])
    medium.law.omega = 2 * pi * frequency.positive();
  if (const Entry power = table["attenuation_power"]) {
    medium.law.power = power.non_negative();
    if (medium.law.power > 2)
      power.fail("is over 2", "The loss goes as the frequency to a power from 0 to 2.");
  }
  const Entry attenuation = table["attenuation"];
  if (!attenuation) return;
  medium.law.origin = attenuation.origin();
  medium.attenuation = read_varying(attenuation, false, spec);
  if (!medium.attenuation && attenuation.non_negative() > 0)
    medium.attenuation = constant_function(attenuation.number(), attenuation.origin());
  if (medium.attenuation)
    table["attenuation_frequency"].require(
        "Give the frequency at which the attenuation holds, in cycles a unit of time.");
}

}  // namespace

void read_medium(const Entry& table, CaseSpec& spec) {
  Medium& medium = spec.medium;
  read_positive(table["wave_speed"], spec, medium.varying_speed, medium.speed);
  read_positive(table["density"], spec, medium.varying_density, medium.density);
  if (medium.varying_density && !medium.varying_speed)
    medium.varying_speed = constant_function(medium.speed, medium.varying_density->origin());
  read_attenuation(table, spec);
}

}  // namespace overwave
