#pragma once

#include <cmath>
#include <memory>

#include "tests/time/trial.hpp"

namespace overwave {

/// The unit square or cube, sheared and bent so that no two of its lines are parallel or square.
class Warped final : public Mapping {
 public:
  Warped(int dimension, int cells) : dimension_(dimension), cell_(1.0 / cells) {}

  Vec3 position(const Vec3& index) const override {
    Vec3 x;
    for (int k = 0; k < dimension_; ++k)
      x[k] = cell_ * (index[k] + shear(k) * index[next(k)]) + bend * std::sin(phase(index, k));
    return x;
  }

  Frame tangents(const Vec3& index) const override {
    Frame frame{Vec3(), Vec3(), Vec3{0, 0, dimension_ == 2 ? 1.0 : 0.0}};
    for (int k = 0; k < dimension_; ++k) {
      const double slope = bend * std::cos(phase(index, k));
      frame[k][k] += cell_ * (1 + slope);
      frame[next(k)][k] += cell_ * (shear(k) + 2 * slope);
    }
    return frame;
  }

  std::optional<Vec3> locate(const Vec3& x) const override {
    Vec3 index;
    for (int turn = 0; turn < 20; ++turn) {
      const Vec3 miss = x - position(index);
      const Metric metric = metric_at(*this, index);
      for (int k = 0; k < dimension_; ++k) index[k] += dot(metric.gradient[k], miss);
    }
    return index;
  }

 private:
  static constexpr double bend = 0.08;

  static double shear(int k) { return k == 0 ? 0.5 : 0.1; }
  int next(int k) const { return (k + 1) % dimension_; }
  double phase(const Vec3& index, int k) const {
    return cell_ * (index[k] + 2 * index[next(k)]) + k;
  }

  int dimension_;
  double cell_;
};

/// A case whose one grid is a unit box, and that grid once it is warped.
struct WarpedCase {
  WarpedCase(int dimension, const Settings& settings)
      : spec(parse_case(
            R"toml(
          parameters.j = 1
          domain.spacing = "0.1 / j"
          scheme.operator = "self-adjoint"
          time.end = 0.3
          boundary.spring = { type = "robin", a = 3, b = 1 }
          grid = [{ name = "box", type = "box", min = [0, 0], max = [1, 1], boundary = "neumann" }]
          )toml",
            "case.toml",
            (dimension == 3 ? Settings{"grid.box.min=[0, 0, 0]", "grid.box.max=[1, 1, 1]"}
                            : Settings{}) +
                settings)),
        geometry(build_grids(spec.domain, spec.scheme.order)) {
    geometry.grids[0].mapping = std::make_shared<Warped>(dimension, geometry.grids[0].cells(0));
  }

  Trial run() const { return {spec, geometry}; }

  CaseSpec spec;
  Geometry geometry;
};

}  // namespace overwave
