#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "case/read_case.hpp"
#include "time/discretise.hpp"
#include "time/stepper.hpp"

namespace overwave {

using Settings = std::vector<std::string>;

inline Settings operator+(Settings settings, const Settings& more) {
  settings.insert(settings.end(), more.begin(), more.end());
  return settings;
}

inline CaseSpec shipped(const std::string& name, const Settings& settings = {}) {
  return read_case(OVERWAVE_SOURCE_DIR "/cases/" + name + ".toml", settings);
}

/// A case run to its end.
struct Trial {
  explicit Trial(const Problem& spec) : Trial(spec, build_grids(spec.domain, spec.scheme.order)) {}

  Trial(const Problem& spec, Geometry geometry)
      : discrete(discretise(spec, std::move(geometry), Communicator())),
        stepper(discrete, Communicator()),
        start(stepper.diagnose()) {
    for (const std::int64_t steps : {discrete.plan.steps / 2, discrete.plan.steps}) {
      half_way = end;
      while (stepper.steps_taken() < steps) stepper.step();
      end = stepper.diagnose();
    }
  }

  double error() const { return end.max_error.value(); }

  /// The last field, grid after grid.
  std::vector<double> field() const {
    std::vector<double> values;
    for (const std::vector<int>& patches : discrete.partition.of_grid) {
      const int patch = patches.at(0);
      const IndexBox& nodes = discrete.partition.patches[patch].nodes;
      values.resize(values.size() + nodes.size());
      stepper.field(Level::current).read(patch, nodes, &values[values.size() - nodes.size()]);
    }
    return values;
  }

  Discretisation discrete;
  Stepper stepper;
  Diagnostics start, half_way, end;
};

inline double largest_difference(const Trial& a, const Trial& b) {
  const std::vector<double> first = a.field();
  const std::vector<double> second = b.field();
  double largest = 0;
  for (std::size_t n = 0; n < first.size(); ++n) {
    largest = std::max(largest, std::abs(first[n] - second.at(n)));
  }
  return largest;
}

template <class Error>
std::string message_of(const Problem& spec) {
  try {
    const Trial trial(spec);
  } catch (const Error& error) {
    return error.what();
  }
  return "none";
}

/// Runs levels j and 2 j, and bounds the finer error and the rate.
inline void expect_order(const std::function<double(const Settings&)>& error_with, int j, int order,
                         double most) {
  const auto error_at = [&](int level) {
    return error_with({"j=" + std::to_string(level), "scheme.order=" + std::to_string(order)});
  };
  const double coarse = error_at(j);
  const double fine = error_at(2 * j);
  EXPECT_LT(fine, most) << "order " << order;
  EXPECT_GT(std::log2(coarse / fine), order - 0.4) << coarse << " then " << fine;
}

}  // namespace overwave
