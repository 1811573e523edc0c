#pragma once

#include <algorithm>

#include "physics/excitation.hpp"
#include "tests/time/trial.hpp"
#include "time/discretise.hpp"
#include "time/stepper.hpp"

namespace overwave {

/// From the folder beside this file, which perf/media.py shares.
inline CaseSpec test_case(const std::string& name, const Settings& settings = {}) {
  return read_case(OVERWAVE_SOURCE_DIR "/tests/time/cases/" + name + ".toml", settings);
}

inline double ricker(double frequency, double t) {
  const double square = std::pow(pi * (frequency * t - 1.5), 2);
  return (1 - 2 * square) * std::exp(-square);
}

/// What the receivers of a case hear.
struct Traces {
  explicit Traces(const CaseSpec& spec) {
    const Discretisation discrete = discretise(spec, Communicator());
    Stepper stepper(discrete, Communicator());
    for (const Receiver& receiver : spec.receivers->points) points.push_back(receiver.position);
    PointSampler sampler(stepper, points, Communicator());
    for (std::int64_t step = 0; step <= discrete.plan.steps; ++step) {
      if (step > 0) stepper.step();
      times.push_back(stepper.time());
      sampler.take();
      if (!sampler.full() && step < discrete.plan.steps) continue;
      const std::vector<double>& samples = sampler.collect();
      values.insert(values.end(), samples.begin(), samples.end());
    }
  }

  /// The largest difference at any receiver, over the peak that is expected there.
  double difference(const std::vector<double>& expected) const {
    EXPECT_EQ(values.size(), expected.size());
    double worst = 0;
    for (std::size_t point = 0; point < points.size(); ++point) {
      double peak = 0;
      double apart = 0;
      for (std::size_t n = point; n < values.size(); n += points.size()) {
        EXPECT_TRUE(std::isfinite(values[n]));
        peak = std::max(peak, std::abs(expected.at(n)));
        apart = std::max(apart, std::abs(values[n] - expected[n]));
      }
      EXPECT_GT(peak, 0);
      worst = std::max(worst, apart / peak);
    }
    return worst;
  }

  double error(const std::function<double(const Vec3&, double)>& exact) const {
    std::vector<double> expected;
    for (const double t : times) {
      for (const Vec3& x : points) expected.push_back(exact(x, t));
    }
    return difference(expected);
  }

  std::vector<Vec3> points;
  std::vector<double> times;
  std::vector<double> values;  ///< time after time
};

}  // namespace overwave
