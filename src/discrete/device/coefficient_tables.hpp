#pragma once

#include <tuple>
#include <vector>

#include "discrete/coefficient_columns.hpp"
#include "discrete/subdomain.hpp"
#include "kernels/media/edge_update.hpp"
#include "kernels/medium.hpp"

namespace overwave {

/// The constants of a grid's kernels, but for `lines`. A box's weights are read off the rows of its
/// matrices, so the multiplied-out kernel has the one formula of core/stencils.hpp behind it.
PatchInfo patch_constants(const Discretisation& discrete, int grid);

/// What kernels read where a grid is not a plain box: the coefficients of curved grids, the weights
/// of the lines in layers, and the medium. A single-precision run has doubles only if it solves, or
/// takes two passes.
class CoefficientTables {
 public:
  explicit CoefficientTables(const Subdomain& local);

  /// These three are in the precision of the argument.
  template <class Real>
  Coefficients<Real> curved(Real /*tag*/) const {
    return std::get<Tables<Real>>(tables_).curved.view();
  }

  template <class Real>
  MediumViews<Real> medium(Real /*tag*/) const {
    const auto& tables = std::get<Tables<Real>>(tables_);
    return {tables.lines.view(), tables.squared_speed};
  }

  template <class Real>
  EdgeArrays<Real> edges(Real /*tag*/) const {
    const auto& arrays = std::get<Tables<Real>>(tables_).edges;
    const auto along = [&](int axis) -> const Real* {
      return (arrays[1 + axis].size() > 0 ? arrays[1 + axis] : arrays[1]).data();
    };
    return {arrays[0].size() > 0 ? arrays[0].data() : nullptr, {along(0), along(1), along(2)}};
  }
  /// The square of this rank's highest speed outside the layers, over that of the typical one.
  double fastest_squared() const { return fastest_squared_; }

  /// Those of a curved patch, by its place in the layout.
  const CoefficientColumns& columns(std::size_t patch) const { return columns_[patch]; }

  /// As `PatchInfo::lines`.
  const Index3& lines(std::size_t patch) const { return lines_[patch]; }

 private:
  template <class Real>
  struct Table {
    Array<Real> values;
    std::size_t rows = 0, columns = 0;

    Coefficients<Real> view() const { return Coefficients<Real>(values.data(), rows, columns); }
  };

  template <class Real>
  struct Tables {
    Table<Real> curved, lines;
    Array<Real> squared_speed;
    std::array<Array<Real>, 4> edges{};  ///< the inverse masses, and then the conductances by axis
  };

  std::vector<CoefficientColumns> columns_;
  std::vector<Index3> lines_;
  double fastest_squared_ = 1;
  std::tuple<Tables<double>, Tables<float>> tables_;
};

}  // namespace overwave
