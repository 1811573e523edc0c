#include "time/spacing_advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <variant>

#include "core/setup_stage.hpp"
#include "time/planner.hpp"

namespace overwave {
namespace {

/// Each spacing tried is this share of the last, so the first that works is near the coarsest.
constexpr double finer = 0.72;

/// The search may take this many seconds, however quick the refusal was.
constexpr double least_patience = 8;

/// Rounds down to two digits, so that the number printed is the one that was tried.
double two_digits(double value) {
  const double unit = std::pow(10.0, std::floor(std::log10(value)) - 1);
  return std::stod(fmt::format("{:.1e}", std::floor(value / unit + 1e-6) * unit));
}

/// Sets the spacing, fits a curve's own dimensions to it, and returns the changes in words.
std::string refine(Domain& domain, double spacing, const SpacingError& error) {
  std::string words = fmt::format("domain.spacing = {}", spacing);
  for (GridSpec& grid : domain.grids) {
    if (!error.hint() || grid.name != error.hint()->name) continue;
    if (auto& width = std::get<CurveSpec>(grid.shape).width) {
      if (domain.spacing) width = two_digits(*width * spacing / *domain.spacing);
      words += fmt::format(" and width = {}", *width);
    }
    if (!grid.cells.empty()) words += ", without `cells`,";
    grid.cells.clear();
  }
  domain.spacing = spacing;
  return words;
}

}  // namespace

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

std::optional<std::string> spacing_advice(const Problem& problem, const SpacingError& error,
                                          double memory, double seconds_to_refuse,
                                          const std::function<void(const Problem&)>& build) {
  if (!error.hint() && !problem.domain.spacing) return std::nullopt;
  const int order = problem.scheme.order;
  // A trial cannot be cut short, so its time is foretold from that of the one before.
  const double deadline = processor_seconds() + std::max(least_patience, 4 * seconds_to_refuse);
  double last_seconds = seconds_to_refuse;
  double spacing = error.hint() ? error.hint()->spacing : finer * *problem.domain.spacing;
  // Other refusals seldom depend on the spacing, so the search soon gives up on them.
  for (int trials = 0, other_refusals = 0; trials < 16 && other_refusals < 2; ++trials) {
    const double start = processor_seconds();
    if (start + 2 * last_seconds > deadline) break;
    spacing = two_digits(spacing);
    Problem trial = problem;
    const std::string words = refine(trial.domain, spacing, error);
    try {
      const NodeEstimate nodes = estimate_nodes(trial.domain, order);
      if (field_memory(trial, nodes) > memory) break;
      const SetupStage stage("trying " + words);
      build(trial);
      return words + " works.";
    } catch (const SpacingError&) {
      spacing *= finer;
    } catch (const InputError&) {
      spacing *= finer;
      ++other_refusals;
    }
    last_seconds = processor_seconds() - start;
  }
  return std::nullopt;
}

}  // namespace overwave
