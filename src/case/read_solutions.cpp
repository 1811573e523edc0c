// [exact] and [initial].
#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "case/tables.hpp"
#include "core/limits.hpp"
#include "physics/exact/waves.hpp"

namespace overwave {
namespace {

RoundWall read_wall(const Entry& table, double default_radius, int dimension) {
  RoundWall wall;
  wall.radius = table["radius"] ? table["radius"].positive() : default_radius;
  if (const Entry center = table["center"]) {
    wall.center = center.point(center.items().size() == 3 ? 3 : dimension);
  }
  if (const Entry type = table["wall"]) wall.neumann = type.choice({"dirichlet", "neumann"}) == 1;
  return wall;
}

int mode_number(const Entry& number, int least, int fallback) {
  return number ? number.integer(least, limits::mode_number) : fallback;
}

Mode read_mode(const Entry& table, int m_theta, int m_r) {
  Mode mode{mode_number(table["m_theta"], 0, m_theta), mode_number(table["m_r"], 1, m_r), {}};
  if (const Entry k = table["k"]) mode.k = k.positive();
  return mode;
}

Wave read_disk_mode(const Entry& table, int /*dimension*/) {
  return disk_mode(read_wall(table, 1, 2), read_mode(table, 2, 2));
}

Wave read_pipe_mode(const Entry& table, int /*dimension*/) {
  const RoundWall wall = read_wall(table, 0.5, 2);
  const Entry z = table["z"];
  return pipe_mode(wall, read_mode(table, 1, 2), mode_number(table["m_z"], wall.neumann ? 0 : 1, 1),
                   z ? z.interval() : std::array<double, 2>{0, 1});
}

Wave read_sphere_mode(const Entry& table, int /*dimension*/) {
  const int m_phi = mode_number(table["m_phi"], 0, 2);
  const Mode mode = read_mode(table, std::min(m_phi, 1), 1);
  if (mode.m_theta > m_phi) {
    table["m_theta"].fail(fmt::format("is {}, above m_phi = {}", mode.m_theta, m_phi),
                          "A mode of the sphere has m_theta <= m_phi.");
  }
  return sphere_mode(read_wall(table, 1, 3), mode, m_phi);
}

template <int Dim>
Wave read_scattering(const Entry& table, int /*dimension*/) {
  const RoundWall wall = read_wall(table, 0.5, Dim);
  const double k = table["k"] ? table["k"].positive() : 2;
  const double ka = k * wall.radius;
  if (ka < limits::min_scatterer_ka || ka > limits::max_scatterer_ka) {
    table.fail(fmt::format("has k * radius = {:.6g}", ka),
               fmt::format("The series is summed for {} to {}.", limits::min_scatterer_ka,
                           limits::max_scatterer_ka));
  }
  return Dim == 2 ? cylinder_scattering(wall, k) : sphere_scattering(wall, k);
}

Wave read_plane_wave(const Entry& table, int dimension) {
  const Entry given = table["direction"];
  const Vec3 direction = given ? given.point(dimension) : Vec3(1);
  if (!std::isnormal(norm(direction)))
    given.fail("has no usable length", "Give a vector such as [1, 0].");
  return plane_wave(table["k"].positive(), (1 / norm(direction)) * direction);
}

Wave read_standing_wave(const Entry& table, int dimension) {
  const Entry given = table["k"];
  const int axes = dimension > 0 ? dimension : static_cast<int>(given.items().size());
  const Vec3 k = given.point(std::clamp(axes, 1, 3));
  if (!std::isnormal(norm(k))) given.fail("has no usable length", "Give a number for each axis.");
  return standing_wave(k, std::clamp(axes, 1, 3));
}

struct WaveReader {
  Names keys;
  int least_dimension;
  Wave (*read)(const Entry& table, int dimension);
};

FunctionPtr read_built_in(const Entry& table, const CaseSpec& spec) {
  const std::vector<std::pair<std::string, WaveReader>> readers{
      {"disk-mode", {{"radius", "center", "wall", "k", "m_theta", "m_r"}, 2, read_disk_mode}},
      {"pipe-mode",
       {{"radius", "center", "wall", "k", "m_theta", "m_r", "m_z", "z"}, 3, read_pipe_mode}},
      {"sphere-mode",
       {{"radius", "center", "wall", "k", "m_theta", "m_r", "m_phi"}, 3, read_sphere_mode}},
      {"cylinder-scattering", {{"radius", "center", "wall", "k"}, 2, read_scattering<2>}},
      {"sphere-scattering", {{"radius", "center", "wall", "k"}, 3, read_scattering<3>}},
      {"plane-wave", {{"k", "direction"}, 1, read_plane_wave}},
      {"standing-wave", {{"k"}, 1, read_standing_wave}}};
  const WaveReader reader = table.reader_for_type(readers, {"type", "u"});
  if (spec.domain.dimension != 0 && spec.domain.dimension < reader.least_dimension) {
    table["type"].fail(
        fmt::format("{} is a {}D solution, but the grids are {}D", in_quotes(table["type"].text()),
                    reader.least_dimension, spec.domain.dimension),
        "Choose another type, or give u as an expression.");
  }
  Wave wave = reader.read(table, spec.domain.dimension);
  return harmonic_function(std::move(wave.amplitude), spec.medium.speed * wave.wavenumber,
                           table.origin(), std::move(wave.at_many));
}

void refuse_both(const Entry& table, const Entry& formula) {
  if (!formula || !table["type"]) return;
  (formula.overridden() ? formula : table["type"])
      .fail(fmt::format("conflicts: the table has both type and {}", formula.key()),
            fmt::format("Keep one of them. --set '{}={{...}}' replaces the whole table.",
                        table.key()));
}

}  // namespace

void read_exact(const Entry& table, CaseSpec& spec) {
  if (!table) return;
  if (table.members().empty())
    table.fail("is empty", "Give u, an expression, or the type of a built-in solution.");
  const Entry u = table["u"];
  refuse_both(table, u);
  if (u) {
    table.allow({"u", "type"});
    spec.exact = expression_function(u.expression(Variables::field), u.origin());
  } else {
    spec.exact = read_built_in(table, spec);
    if (spec.medium.is_plain()) return;
    spec.warnings.push_back(fmt::format(
        "{} is a solution for the constant speed {:.6g}, but the medium varies or has a loss, "
        "so max_error "
        "is not the error of the run",
        table["type"].origin(), spec.medium.speed));
  }
}

void read_initial(const Entry& table, CaseSpec& spec) {
  table.allow({"u", "ut", "type", "seed"});
  InitialSpec& initial = spec.initial;
  const Entry seed = table["seed"];
  if (const Entry type = table["type"]) {
    type.choice({"random"});
    refuse_both(table, table["u"]);
    refuse_both(table, table["ut"]);
    initial.random_seed = seed ? seed.whole(0, std::numeric_limits<std::int64_t>::max()) : 1;
    return;
  }
  if (seed) seed.fail("is only for random data", "Add type = \"random\", or remove it.");
  initial.u = table ? table["u"].function(Variables::field) : spec.exact;
  initial.ut = table["ut"] ? table["ut"].function(Variables::field)
                           : time_derivative(initial.u, resolved_length(spec) / spec.medium.speed);
  spec.infers_velocity = initial.ut && !table["ut"];
}

}  // namespace overwave
