// The keys that give a source or an incident wave its signal.
#include <fmt/format.h>

#include "case/expression_names.hpp"
#include "case/read_drive.hpp"
#include "physics/functions.hpp"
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

FunctionPtr read_wavelet(const Entry& table) {
  table["wavelet"].choice({"ricker"});
  table["frequency"].require("Give the wavelet's peak frequency, in cycles a unit of time.");
  const double frequency = table["frequency"].positive();
  // The wavelet then starts from 1e-8 of its peak.
  const double delay = table["delay"] ? table["delay"].number() : 1.5 / frequency;
  return ricker_wavelet(frequency, delay, table["wavelet"].origin());
}

void check_choice(const Entry& table) {
  const char* chosen = nullptr;
  for (const char* key : {"signal", "wavelet", "file", "omega"}) {
    if (!table[key]) continue;
    if (chosen != nullptr) table[key].fail(fmt::format("conflicts with {}", chosen), "Keep one.");
    chosen = key;
  }
  for (const char* key : {"frequency", "delay"}) {
    if (!table[key] || table["wavelet"]) continue;
    table[key].fail("is only for a wavelet", R"(Add wavelet = "ricker", or remove it.)");
  }
}

}  // namespace

Names with_signal_keys(Names keys) {
  keys.insert(keys.end(),
              {"signal", "wavelet", "frequency", "delay", "file", "omega", "amplitude"});
  return keys;
}

Signal read_signal(const Entry& table, const CaseSpec& spec) {
  check_choice(table);
  Signal signal;
  if (const Entry formula = table["signal"]) {
    signal.function = read_formula(formula);
  } else if (table["wavelet"]) {
    signal.function = read_wavelet(table);
  } else if (const Entry file = table["file"]) {
    signal.file = file.path_beside(spec.file);
    signal.function = sampled_signal(signal.file, file.origin());
  } else if (const Entry omega = table["omega"]) {
    signal.function = harmonic_signal(1, omega.positive(), omega.origin());
  } else if (spec.helmholtz) {
    signal.function = harmonic_signal(1, spec.helmholtz->omega, table.origin());
  } else {
    table.fail("has no signal",
               R"(Give signal, an expression in t; wavelet = "ricker" with frequency; file; or )"
               "omega.");
  }
  if (const Entry amplitude = table["amplitude"]) {
    signal.function = sum_of(nullptr, amplitude.number(), signal.function);
  }
  return signal;
}

}  // namespace overwave
