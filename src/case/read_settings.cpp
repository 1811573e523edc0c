// [scheme], [time], [solver] and [output].
#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "case/tables.hpp"
#include "core/limits.hpp"

namespace overwave {
namespace {

constexpr int max_int = std::numeric_limits<int>::max();

/// The paper's Theorems 1 and 2: the weights for which implicit steps of any length are stable.
void warn_of_unstable_weights(const Entry& table, CaseSpec& spec) {
  const SchemeSpec& scheme = spec.scheme;
  if (scheme.stepping == Stepping::explicit_steps) return;
  const auto check = [&](const char* key, double value, double least) {
    if (value >= least - 1e-12) return;
    spec.warnings.push_back(fmt::format(
        "{} = {:.6g} is below {:.6g}, the least for which implicit steps of order {} are proved "
        "stable at any time step",
        table[key].origin(), value, least, scheme.order));
  };
  check("alpha2", scheme.alpha2, scheme.order == 2 ? 1.0 / 4 : 1.0 / 12);
  if (scheme.order > 2) {
    const double shortfall = std::max(0.0, 1.0 / 4 - scheme.alpha2);
    check("alpha4", scheme.alpha4, scheme.alpha2 / 4 - 1.0 / 48 + 8.0 / 9 * shortfall * shortfall);
  }
}

void read_operator(const Entry& type, SchemeSpec& scheme) {
  scheme.curved_operator =
      type.choice_of<OperatorType>({{"auto", OperatorType::automatic},
                                    {"paper", OperatorType::paper},
                                    {"self-adjoint", OperatorType::self_adjoint}});
  if (scheme.curved_operator == OperatorType::self_adjoint && scheme.order > 2 &&
      scheme.tunes_paper_step()) {
    type.fail(R"(is "self-adjoint", whose implicit step has no alpha2 or alpha4 above order 2)",
              R"(Leave those out, or set it to "paper".)");
  }
}

void read_upwind_type(const Entry& type, UpwindSpec& upwind) {
  upwind.type = type.choice_of<UpwindType>({{"corrector", UpwindType::corrector},
                                            {"monolithic", UpwindType::monolithic},
                                            {"none", UpwindType::none}});
}

void read_upwind(const Entry& table, CaseSpec& spec) {
  UpwindSpec& upwind = spec.scheme.upwind;
  if (table.is(Node::Kind::text)) return read_upwind_type(table, upwind);
  table.allow({"type", "corrections", "safety", "coefficient", "reach"});
  if (const Entry type = table["type"]) read_upwind_type(type, upwind);
  if (const Entry count = table["corrections"]) upwind.corrections = count.integer(1, 10000);
  if (const Entry safety = table["safety"]) upwind.safety = safety.non_negative();
  if (const Entry coefficient = table["coefficient"]) {
    upwind.coefficient = coefficient.choice_of<UpwindCoefficient>(
        {{"local", UpwindCoefficient::local}, {"grid", UpwindCoefficient::grid}});
  }
  if (const Entry reach = table["reach"]) {
    const bool is_word = reach.is(Node::Kind::text) && is_identifier(reach.text()) &&
                         spec.parameters.count(reach.text()) == 0;
    if (is_word) reach.choice({"all"});
    upwind.reach = is_word ? std::nullopt : std::optional(reach.integer(1, 1000000));
  }
  // Each correction multiplies the highest mode by 1 - 2 safety at worst (the paper's Theorem 4).
  const int bound = upwind.corrections % 2 == 0 ? 2 : 1;
  if (upwind.type == UpwindType::corrector && upwind.safety >= bound) {
    spec.warnings.push_back(
        fmt::format("{} = {:.6g} is not below {}, the bound for which an {} number of corrections "
                    "is proved stable",
                    table["safety"].origin(), upwind.safety, bound, bound == 2 ? "even" : "odd"));
  }
}

}  // namespace

void read_scheme(const Entry& table, CaseSpec& spec) {
  table.allow({"order", "operator", "precision", "stepping", "alpha2", "alpha4", "upwind"});
  SchemeSpec& scheme = spec.scheme;
  if (const Entry order = table["order"]) {
    const double value = order.number();
    if (value != 2 && value != 4 && value != 8)
      order.fail(fmt::format("is {}", value), "The orders are 2, 4 and 8.");
    scheme.order = static_cast<int>(value);
  }
  if (const Entry precision = table["precision"]) {
    scheme.precision = precision.choice_of<Precision>(
        {{"double", Precision::double_words}, {"single", Precision::single_words}});
  }
  if (const Entry stepping = table["stepping"]) {
    scheme.stepping = stepping.choice_of<Stepping>({{"spie", Stepping::spie},
                                                    {"explicit", Stepping::explicit_steps},
                                                    {"implicit", Stepping::implicit_steps}});
  }
  if (const Entry alpha2 = table["alpha2"]) scheme.alpha2 = alpha2.number();
  if (const Entry alpha4 = table["alpha4"]) scheme.alpha4 = alpha4.number();
  if (const Entry type = table["operator"]) read_operator(type, scheme);
  warn_of_unstable_weights(table, spec);
  read_upwind(table["upwind"], spec);
}

void read_time(const Entry& table, CaseSpec& spec) {
  table.allow({"end", "cfl", "dt", "wall_limit"});
  if (!spec.helmholtz) {
    table["end"].require("Add a [time] table with the time to run to, such as end = 1.");
  }
  if (const Entry end = table["end"]) spec.time.end = end.positive();
  const Entry cfl = table["cfl"];
  spec.time.cfl = cfl ? cfl.positive() : usual_cfl(spec.scheme.order);
  if (!cfl) spec.time.cfl_with_implicit = usual_cfl(spec.scheme.order, true);
  if (const Entry dt = table["dt"]; dt && dt.non_negative() > 0) spec.time.dt = dt.number();
  if (const Entry limit = table["wall_limit"]) spec.time.wall_limit = limit.non_negative();
}

void read_solver(const Entry& table, CaseSpec& spec) {
  table.allow({"method", "preconditioner", "tolerance", "max_iterations"});
  SolverSpec& solver = spec.solver;
  if (const Entry method = table["method"]) {
    solver.method_origin = method.origin();
    solver.method = method.choice_of<SolverMethod>({{"auto", SolverMethod::automatic},
                                                    {"direct", SolverMethod::direct},
                                                    {"gmres", SolverMethod::gmres},
                                                    {"cg", SolverMethod::cg},
                                                    {"lines", SolverMethod::lines},
                                                    {"polynomial", SolverMethod::polynomial}});
  }
  if (const Entry preconditioner = table["preconditioner"]) {
    solver.preconditioner = static_cast<PreconditionerType>(
        preconditioner.choice({preconditioner_names.begin(), preconditioner_names.end()}));
  }
  if (const Entry tolerance = table["tolerance"]) {
    solver.tolerance = tolerance.positive();
    if (solver.tolerance >= 1)
      tolerance.fail("must be below 1", "It is relative; 1e-10 is the default.");
  }
  if (const Entry most = table["max_iterations"]) solver.max_iterations = most.integer(1, max_int);
}

namespace {

std::vector<double> read_frequencies(const Entry& given) {
  constexpr int most = 100000;
  std::vector<double> frequencies;
  if (!given.is(Node::Kind::table)) {
    for (const Entry& item : given.items(0, most, "a list of frequencies"))
      frequencies.push_back(item.positive());
    return frequencies;
  }
  given.allow({"from", "to", "count"});
  const double from = given["from"].positive(), to = given["to"].positive();
  const int count = given["count"].integer(from == to ? 1 : 2, most);
  if (to < from) given["to"].fail("is less than from", "Give the lowest frequency first.");
  frequencies.reserve(count);
  for (int n = 0; n < count; ++n)
    frequencies.push_back(from + (to - from) * n / std::max(count - 1, 1));
  return frequencies;
}

void read_measurements(const Entry& table, OutputSpec& output) {
  output.origin = table.origin();
  if (const Entry peak = table["peak"]) output.peak = peak.flag();
  if (const Entry given = table["frequencies"]) output.frequencies = read_frequencies(given);
  if (const Entry fields = table["fields"]) output.fields = fields.flag();
  if (const Entry count = table["far_field"]) output.far_field = count.integer(0, 720);
  if (const Entry rate = table["audio_rate"]) output.audio_rate = rate.integer(1, max_int);
  if (output.frequencies.empty() && (output.fields || output.far_field > 0))
    table[output.fields ? "fields" : "far_field"].fail("needs frequencies",
                                                       "Give output.frequencies too.");
}

}  // namespace

void read_output(const Entry& table, CaseSpec& spec) {
  table.allow({"snapshots", "pictures", "checkpoint_every", "peak", "frequencies", "fields",
               "far_field", "audio_rate"});
  OutputSpec& output = spec.output;
  read_measurements(table, output);
  if (const Entry count = table["snapshots"])
    output.snapshots = count.integer(0, limits::snapshots);
  if (const Entry pictures = table["pictures"]) output.pictures = pictures.flag();
  if (const Entry every = table["checkpoint_every"]) {
    if (const int steps = every.integer(0, max_int); steps > 0) output.checkpoint_every = steps;
  }
}

}  // namespace overwave
