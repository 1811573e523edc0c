// [forcing], [[source]] and their signals.
#include <fmt/format.h>

#include <fmt/ranges.h>
#include <cmath>

#include "case/tables.hpp"
#include "core/limits.hpp"
#include "overwave/error.hpp"
#include "physics/pulse.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

FunctionPtr read_formula(const Entry& signal) {
  Expression formula = signal.expression(Variables::field);
  if (signal.is(Node::Kind::text)) {
    const Names values = scan_expression(signal.text(), signal.origin()).values;
    for (const char* name : {"x", "y", "z"}) {
      if (!contains(values, name)) continue;
      signal.fail(fmt::format("depends on {}", name), "A signal is a function of t alone.");
    }
  }
  return expression_function(std::move(formula), signal.origin());
}

FunctionPtr read_wavelet(const Entry& table, double amplitude) {
  table["wavelet"].choice({"ricker"});
  table["frequency"].require("Give the wavelet's peak frequency, in cycles a unit of time.");
  const double frequency = table["frequency"].positive();
  // The wavelet then starts from 1e-8 of its peak.
  const double delay = table["delay"] ? table["delay"].number() : 1.5 / frequency;
  return ricker_wavelet(amplitude, frequency, delay, table["wavelet"].origin());
}

FunctionPtr read_signal_array(const Entry& given, double amplitude) {
  const NumberArray& array = given.array();
  if (array.shape.size() != 2 || array.shape[0] < 2 || array.shape[1] != 2 ||
      array.values.size() != 2 * array.shape[0])
    given.fail(fmt::format("has the shape ({})", fmt::join(array.shape, ", ")),
               "Give two or more rows of a time and a value.");
  std::vector<double> times, values;
  for (std::size_t n = 0; n < array.shape[0]; ++n) {
    times.push_back(array.values[2 * n]);
    values.push_back(array.values[2 * n + 1]);
    if (!std::isfinite(times[n] + values[n]) || (n > 0 && times[n] <= times[n - 1]))
      given.fail(fmt::format("is out of order or not finite in row {}", n),
                 "Give finite values at rising times.");
  }
  return pulse_through(std::move(times), std::move(values), amplitude, given.origin());
}

void check_choice(const Entry& table) {
  const bool may_delay = static_cast<bool>(table["shape"]);
  const char* chosen = nullptr;
  for (const char* key : {"signal", "wavelet", "file", "values", "omega"}) {
    if (!table[key]) continue;
    if (chosen != nullptr) table[key].fail(fmt::format("conflicts with {}", chosen), "Keep one.");
    chosen = key;
  }
  for (const char* key : {"frequency", "delay"}) {
    if (!table[key] || table["wavelet"] || (may_delay && key == std::string("delay"))) continue;
    table[key].fail("is only for a wavelet", R"(Add wavelet = "ricker", or remove it.)");
  }
}

/// Guards against reading an operator's precedence otherwise than the evaluator does.
bool agree(const std::vector<Product>& products, const Function& f) {
  for (int n = 1; n <= 64; ++n) {
    const double size = std::ldexp(1.0, n % 8 - 5);
    const Vec3 x = size * Vec3(std::sin(1.1 * n), std::sin(2.3 * n), std::sin(3.7 * n));
    const double t = std::ldexp(1 + std::sin(5.3 * n), n / 8 - 5);
    double difference = f.value(x, {}, t);
    double scale = 1e-200;
    for (const Product& product : products) {
      const double term = product.shape->value(x, {}, 0) * value_at(*product.signal, t);
      difference -= term;
      scale += std::abs(term);
    }
    if (std::abs(difference) > 1e-8 * scale + 1e-13 * std::abs(f.value(x, {}, t))) return false;
  }
  return true;
}

std::vector<Product> products_of(const Entry& f, const CaseSpec& spec) {
  const auto function = [&](const std::string& text) {
    return expression_function({text, f.origin(), spec.parameters, Variables::field}, f.origin());
  };
  std::vector<Product> products;
  try {
    for (const SeparateTerm& term : separate(f.text())) {
      products.push_back({function(term.space), function(term.time)});
    }
  } catch (const InputError&) {
    return {};  // multiplied out, it is too long or too deep
  }
  return products;
}

Forcing read_forcing(const Entry& table, const CaseSpec& spec) {
  table.allow({"f"});
  if (table) table["f"].require("Give it as an expression in x, y, z and t.");
  const FunctionPtr f = table["f"].function(Variables::field);
  if (!f) return {};
  if (f->frequency()) return {{{f, harmonic_signal(1, 0, f->origin())}}, nullptr, nullptr};
  std::vector<Product> products = products_of(table["f"], spec);
  if (products.empty() || !agree(products, *f)) return {{}, f, nullptr};
  return {std::move(products), nullptr, nullptr};
}

FunctionPtr delayed(const FunctionPtr& signal, double delay) {
  if (const std::optional<double> omega = signal->frequency())
    return harmonic_signal(signal->amplitude({}, {}) * std::polar(1.0, *omega * delay), *omega,
                           signal->origin());
  return moving_function([=](const Vec3&, const Vec3&,
                             double t) { return t < delay ? 0 : value_at(*signal, t - delay); },
                         signal->origin());
}

void read_transducer(const Entry& table, const CaseSpec& spec, PointSource& source) {
  Transducer& sheet = source.sheet.emplace();
  table["direction"].require("Give the way that it faces, such as [1, 0, 0].");
  sheet.direction = read_direction(table["direction"], spec.domain.dimension);
  table["diameter"].require("Give the width of its aperture.");
  sheet.diameter = table["diameter"].positive();
  const Entry radius = table["curvature_radius"];
  if (table["shape"].choice({"disc", "bowl"}) == 1) {
    radius.require("Give the distance from its surface to its focus.");
    sheet.curvature_radius = radius.positive();
    if (2 * *sheet.curvature_radius < sheet.diameter)
      radius.fail("is less than half the diameter", "The deepest bowl is a hemisphere.");
  } else if (radius) {
    radius.fail("is only for a bowl", R"(Set shape = "bowl", or remove it.)");
  }
  FunctionPtr& signal = source.signal.function;
  if (table["delay"] && !table["wavelet"]) {
    sheet.start = table["delay"].non_negative();
    signal = delayed(signal, sheet.start);
  }
  const Entry ramp = table["ramp"];
  const double omega = signal->frequency().value_or(0);
  if (ramp && omega == 0) ramp.fail("is only for a harmonic signal", "Remove it, or give omega.");
  if (omega > 0) sheet.ramp = (ramp ? ramp.non_negative() : 3) * 2 * pi / omega;
}

PointSource read_source(const Entry& table, const CaseSpec& spec) {
  const Names of_sheets{"direction", "diameter", "curvature_radius", "ramp"};
  Names keys = with_signal_keys({"position", "shape"});
  keys.insert(keys.end(), of_sheets.begin(), of_sheets.end());
  table.allow(keys);
  const Entry position = table["position"];
  PointSource source{table.origin(), position.point(spec.domain.dimension),
                     static_cast<int>(position.items().size()), read_signal(table, spec)};
  if (table["shape"]) read_transducer(table, spec, source);
  for (const std::string& key : of_sheets) {
    if (table[key] && !source.sheet)
      table[key].fail("is only for a transducer", R"(Add shape = "disc" or "bowl", or remove it.)");
  }
  return source;
}

}  // namespace

Names with_signal_keys(Names keys) {
  keys.insert(keys.end(),
              {"signal", "wavelet", "frequency", "delay", "file", "values", "omega", "amplitude"});
  return keys;
}

Signal read_signal(const Entry& table, const CaseSpec& spec) {
  check_choice(table);
  const double amplitude = table["amplitude"] ? table["amplitude"].number() : 1;
  if (const Entry formula = table["signal"]) {
    return {sum_of(nullptr, amplitude, read_formula(formula)), ""};
  }
  if (table["wavelet"]) return {read_wavelet(table, amplitude), ""};
  if (const Entry file = table["file"]) {
    const std::string path = file.path_beside(spec.file);
    return {sampled_signal(amplitude, path, file.origin()), path};
  }
  if (const Entry values = table["values"]) return {read_signal_array(values, amplitude), ""};
  if (const Entry omega = table["omega"]) {
    return {harmonic_signal(amplitude, omega.positive(), omega.origin()), ""};
  }
  if (!spec.helmholtz) {
    table.fail("has no signal",
               R"(Give signal, an expression in t; wavelet = "ricker" with frequency; file; or )"
               "omega.");
  }
  return {harmonic_signal(amplitude, spec.helmholtz->omega, table.origin()), ""};
}

void read_excitation(const Entry& forcing, const Entry& sources, CaseSpec& spec) {
  Excitation excitation{read_forcing(forcing, spec), {}};
  const std::vector<Entry> tables = sources ? sources.items() : std::vector<Entry>();
  if (tables.size() > limits::sources) {
    sources.fail(fmt::format("has more than {} tables", limits::sources),
                 "Give a spread source as [forcing] f.");
  }
  for (const Entry& table : tables) excitation.sources.push_back(read_source(table, spec));
  if (excitation.forcing.empty() && tables.empty()) return;
  spec.excitation = std::make_shared<Excitation>(std::move(excitation));
}

}  // namespace overwave
