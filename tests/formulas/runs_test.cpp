// Runs whose data are formulas, against the same runs with data that only the host can evaluate.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "discrete/device/field_sums.hpp"
#include "discrete/device/formulas/box_forcing.hpp"
#include "physics/function_formulas.hpp"
#include "physics/incident_wave.hpp"
#include "tests/time/trial.hpp"

namespace overwave {
namespace {

using testing::HasSubstr;

constexpr const char* room_case = R"toml(
parameters.j = 2
domain.spacing = "0.1 / j"
time.end = 0.3
[[grid]]
name = "box"
type = "box"
min = [-1, -0.9]
max = [1.1, 1]
boundary = "dirichlet"
)toml";

const std::string ring =
    "grid=[{name='box', type='box', min=[-1, -0.9], max=[1.1, 1], boundary='dirichlet'}, "
    "{name='ring', type='annulus', center=[0.13, -0.07], radius=[0.3, 0.55], "
    "stepping='implicit', boundary={inner='neumann'}}]";
const std::string wide = "forcing.f=90 * exp(-3 * ((x - t)^2 + (y - z - 0.3 * sin(5 * t))^2))";
const std::string narrow = "forcing.f=900 * exp(-((x + 0.7 - t)^2 + (y - t)^2 + z^2) / 0.004)";
const Settings block{"grid.box.min=[-1, -0.9, -1]", "grid.box.max=[1.1, 1, 0.9]", "j=1"};

CaseSpec room(const Settings& settings) { return parse_case(room_case, "room.toml", settings); }

/// The same values, with no formula to be seen.
FunctionPtr hidden(const FunctionPtr& f) {
  if (!f) return f;
  return moving_function([f](const Vec3& x, const Vec3& n, double t) { return f->value(x, n, t); },
                         f->origin());
}

Problem on_host(Problem problem) {
  for (FunctionPtr* f : {&problem.exact, &problem.initial.u, &problem.initial.ut}) *f = hidden(*f);
  for (Boundary& wall : problem.boundaries) wall.data = hidden(wall.data);
  if (problem.excitation) {
    Excitation excitation = *problem.excitation;
    excitation.forcing = {{}, hidden(excitation.forcing.whole()), nullptr};
    problem.excitation = std::make_shared<Excitation>(excitation);
  }
  if (problem.incident) {
    IncidentWave wave = *problem.incident;
    wave.signal.function = hidden(wave.signal.function);
    problem.incident = std::make_shared<IncidentWave>(wave);
  }
  return problem;
}

void expect_as_on_host(const Settings& settings, double tolerance) {
  SCOPED_TRACE(fmt::format("{}", fmt::join(settings, "; ")));
  const Trial device(room(settings));
  const Trial host(on_host(room(settings)));
  const double size = host.end.max_abs;
  EXPECT_GT(size, 1e-3);
  EXPECT_LT(largest_difference(device, host), tolerance * size);
  EXPECT_NEAR(device.end.max_abs, size, tolerance * size);
  EXPECT_NEAR(device.end.max_error.value_or(0), host.end.max_error.value_or(0), tolerance * size);
  // The work of products is sampled, and is counted again where they overlap.
  const auto& excitation = device.discrete.problem.excitation;
  const double products = excitation ? static_cast<double>(excitation->forcing.products.size()) : 0;
  const double work = device.stepper.explained_energy() / host.stepper.explained_energy();
  EXPECT_GT(work, 0.5);
  EXPECT_LT(work, 2 * std::max(products, 1.0) * std::max(products, 1.0));
}

const std::vector<Settings> geometries{
    {},
    {"scheme.order=2"},
    {ring},
    {"grid.box.rotate=25", "grid.box.boundary=neumann"},
    {"grid.box.boundary={}", "grid.box.periodic=['x', 'y']"},
    {"grid.box.boundary=absorbing"},
    {"domain.wave_speed=1 + 0.3 * sin(2 * x + y)", "grid.box.boundary={type='robin', a=2, b=1}"},
    {"scheme.stepping=implicit", "time.cfl=2"},
    {"grid.box.min=[-1]", "grid.box.max=[1.1]", "j=30"},
    {"grid.box.max=[14, 1]"},
    block};

TEST(Forcing, GivesTheFieldOfTheHost) {
  for (const Settings& geometry : geometries) {
    for (const std::string& forcing : {wide, narrow})
      expect_as_on_host(geometry + Settings{forcing}, 1e-11);
  }
}

TEST(Forcing, DoesSoInSinglePrecision) {
  expect_as_on_host({ring, wide, "scheme.precision=single"}, 1e-5);
}

TEST(Forcing, NeedNotBeDefinedBeyondTheWallsOrBeforeTheStart) {
  expect_as_on_host({"forcing.f=9 * sqrt(t * (x + 1) + (x + 1)^3) * log(2 + sqrt(t) + y^2)",
                     "grid.box.boundary=neumann", "grid.box.periodic=['y']"},
                    1e-11);
  expect_as_on_host({ring, "forcing.f=sqrt((1 + t * x^2) * (hypot(x - 0.13, y + 0.07) - 0.299))"},
                    1e-11);
}

TEST(Forcing, MayHavePartsThatOnlyTheHostCanEvaluate) {
  expect_as_on_host({ring, "forcing.f=9 * cos(t * besselj(1, 4 * x) + x * bessely(0, 2 + t))"},
                    1e-11);
}

TEST(Forcing, OfManyProductsGivesTheFieldOfTheirSum) {
  for (const int count : {1, 2, 3, 5, 12}) {
    std::string f = "forcing.f=0";
    for (int n = 1; n <= count; ++n)
      f += fmt::format(" + 9 * exp(-40 * (x + 1 - {} / 6)^2 - y^2) * cos({} * t)", n, n);
    expect_as_on_host({ring, f}, 1e-11);
  }
}

TEST(Forcing, ThatMovesHasFullOrder) {
  // u = exp(-8 r^2), where r is the distance from (t / 2, 0).
  const Settings moving{
      ring, "exact.u=exp(-8 * ((x - t / 2)^2 + y^2))",
      "forcing.f=(28 - 192 * (x - t / 2)^2 - 256 * y^2) * exp(-8 * ((x - t / 2)^2 + y^2))",
      "grid.box.boundary={type='dirichlet', value='exact'}",
      "grid.ring.boundary.inner={type='robin', a=1, b=2, value='exact'}"};
  const auto error = [&](const Settings& level) { return Trial(room(moving + level)).error(); };
  expect_order(error, 4, 2, 2e-3);
  expect_order(error, 4, 4, 2e-5);
}

/// What the forcing subtracts from a field of zeros, and its work.
std::pair<std::vector<double>, double> box_term(const DeviceGrid& grid, std::int64_t step,
                                                bool in_chunks) {
  FormulaCompiler compiler;
  const Program program =
      compiler.compile(formula_of(grid.discrete.problem.excitation->forcing.rest)).value();
  const auto failed = upload("failed", std::vector<long long>{-1});
  BoxForcingTerm term(grid, plain_box_nodes(grid, grid.advanced), compiler, program, failed,
                      in_chunks);
  const TimeLevels u{step, zero_field("current", grid.layout.size(), false),
                     zero_field("previous", grid.layout.size(), false)};
  term.prepare(u);
  term.subtract_from(u.previous);
  EXPECT_EQ(download(failed)[0], -1);
  const Array<double> result = zero_array("result", 1);
  const TiledFormula tiles(grid, plain_box_nodes(grid, grid.shown), program, in_chunks);
  const Uniforms uniforms = compiler.uniforms(0.1);
  EXPECT_GT(set_to_formula(grid.space, tiles.views(), uniforms, result, u.current.as<double>()), 1);
  const TiledFormula others(grid, plain_box_nodes(grid, grid.shown), program, false);
  EXPECT_LT(
      distance_from_formula(grid.space, others.views(), uniforms, result, u.current.as<double>()),
      1e-11);
  return {download(u.previous.as<double>()), term.work()};
}

TEST(Forcing, IsTheSameInBothShapesOfLaunch) {
  for (const Settings& geometry : geometries) {
    for (const std::string& forcing : {wide, narrow}) {
      const Discretisation discrete =
          discretise(room(geometry + Settings{forcing}), Communicator());
      const DeviceGrid grid(Space(), discrete, 0);
      for (const std::int64_t step : {0, 3}) {
        const auto [columns, column_work] = box_term(grid, step, false);
        const auto [rows, row_work] = box_term(grid, step, !has_gpu);
        double size = 0, apart = 0;
        for (std::size_t n = 0; n < rows.size(); ++n) {
          size = std::max(size, std::abs(rows[n]));
          apart = std::max(apart, magnitude(rows[n] - columns[n]));
        }
        EXPECT_LT(apart, 1e-13 * size) << fmt::format("{}", fmt::join(geometry, "; "));
        EXPECT_NEAR(column_work / row_work, 1, 0.5);
      }
    }
  }
}

TEST(WallData, GivesTheFieldOfTheHost) {
  const std::string exact = "exact.u=cos(3 * x + 4 * y - 5 * t) + tanh(2 * x - 2 * t)";
  for (const char* wall :
       {"'exact'", "{type='dirichlet', value='exact'}", "{type='neumann', value='exact'}",
        "{type='robin', a=2, b=0.5, value='sin(9 * t * nx + y * ny)'}"}) {
    // The host takes du/dn and du/dt by differences, to ten digits.
    expect_as_on_host({ring, exact, fmt::format("grid.box.boundary={{others={}}}", wall),
                       "grid.ring.boundary.inner={type='neumann', value='exact'}"},
                      1e-9);
  }
  expect_as_on_host({exact, "grid.box.boundary=exact", "time.cfl=0.01", "time.end=0.03"}, 1e-9);
  expect_as_on_host({"grid.box.boundary={xmin={type='dirichlet', value='besselj(1, y * t)'}, "
                     "others={type='neumann', value='x * t^2'}}"},
                    1e-11);
}

TEST(IncidentPulse, GivesTheFieldOfTheHost) {
  const Settings pulse{ring, "grid.box.boundary=absorbing", "time.end=2.5",
                       "incident={direction=[2, 1], wavelet='ricker', frequency=1.5}"};
  expect_as_on_host(pulse, 1e-10);
  expect_as_on_host(pulse + Settings{"domain.wave_speed=1 - 0.2 * max(0, 1 - (x^2 + y^2) / 0.6)^4"},
                    1e-9);
}

TEST(IncidentWave, HasTheFormulaOfItsValues) {
  const CaseSpec spec =
      room({"grid.box.boundary=absorbing", "incident={direction=[2, 1], omega=5, amplitude=-3}"});
  ASSERT_GT(spec.incident->ramp, 0);
  const FunctionPtr data = spec.incident->on_wall(0.7, 1.3);
  const FormulaParts formula(formula_of(data));
  for (const double part : {-0.5, 0.0, 0.001, 0.3, 0.8, 1.0, 2.0}) {
    const double t = part * spec.incident->ramp;
    EXPECT_NEAR(formula.values({0.2, -0.4, 0, t, 0.6, 0.8}).back(),
                data->value({0.2, -0.4}, {0.6, 0.8}, t), 1e-12);
  }
}

TEST(InitialData, GivesTheFieldOfTheHost) {
  // The edges of the square lie on nodes, so positions must be the same to the bit.
  const Settings square{"initial.u=abs(x) <= 0.3 && abs(y) < 0.35", "initial.ut=x > 0.15",
                        "exact.u=x * t"};
  expect_as_on_host(square, 1e-13);
  expect_as_on_host(square + Settings{"grid.box.boundary=absorbing"}, 1e-13);
  expect_as_on_host(
      block + Settings{"exact.u=exp(-9 * (x - y + z - t)^2)", "scheme.precision=single"}, 1e-5);
}

TEST(Formulas, ThatAreNotFiniteGiveTheErrorsOfTheHost) {
  for (const Settings& settings :
       std::vector<Settings>{{"forcing.f=sqrt(hypot(x, y - 0.3) + 0.1 - t)"},
                             {ring, "forcing.f=sqrt(hypot(x - 0.45, y + 0.07) + 0.1 - t)"},
                             {"forcing.f=1 / (x^2 + y^2 + t * x^2 < 0.001 ? 0 : 1)"},
                             {"grid.box.boundary={type='neumann', value='log(1.2 + y - t * 3)'}"},
                             {"initial.u=sqrt(0.5 - x - y)"},
                             {"initial.u=exp(200 * x)", "scheme.precision=single"},
                             {"exact.u=sqrt(2.05 - x - y * t * 9)"}}) {
    const std::string message = message_of<InputError>(room(settings));
    EXPECT_THAT(message, HasSubstr(" at ("));
    EXPECT_EQ(message, message_of<InputError>(on_host(room(settings))));
  }
}

TEST(Formulas, ContinueToTheBitFromARestart) {
  const Settings settings{ring, narrow, "grid.ring.stepping=explicit",
                          "grid.box.boundary={type='neumann', value='sin(4 * t + x)'}"};
  const Discretisation discrete = discretise(room(settings), Communicator());
  Stepper whole(discrete, Communicator());
  Stepper resumed(discrete, Communicator());
  const auto values_of = [&](const Stepper& from, Level level, int patch) {
    const IndexBox& nodes = discrete.partition.patches[patch].nodes;
    std::vector<double> values(nodes.size());
    from.field(level).read(patch, nodes, values.data());
    return values;
  };
  for (int n = 0; n < 9; ++n) whole.step();
  for (const int patch : {0, 1}) {
    for (const Level level : {Level::current, Level::previous}) {
      resumed.field(level).write(patch, discrete.partition.patches[patch].nodes,
                                 values_of(whole, level, patch).data());
    }
  }
  // Both then take the walls and ghosts of the two levels from the same samples.
  for (Stepper* stepper : {&whole, &resumed}) {
    stepper->resume(9);
    for (int n = 0; n < 5; ++n) stepper->step();
  }
  for (const int patch : {0, 1})
    EXPECT_EQ(values_of(whole, Level::current, patch), values_of(resumed, Level::current, patch));
}

}  // namespace
}  // namespace overwave
