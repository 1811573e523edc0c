#pragma once

#include <functional>

#include "kernels/coefficients.hpp"
#include "stepping/coefficient_columns.hpp"
#include "stepping/device_medium.hpp"
#include "stepping/regions.hpp"

namespace overwave {

/// A region's runs, parted by the kernel that each needs.
struct RunsByKind {
  Runs box, orthogonal, skewed;
};

/// The arrays that a step works on, all in the one layout.
struct Fields {
  AnyField current, previous;
  /// U(n-1), then W, on the points that implicit solves and upwinding read.
  AnyField kept;
  AnyField scratch;
};

/// This rank's patches on the device: their constants and coefficients.
class DeviceGrid : public Share {
 public:
  DeviceGrid(const Problem& whole, int rank);

  /// In the precision of the argument. A single-precision run has doubles only if it solves.
  Coefficients<double> coefficients(double /*tag*/) const { return table_; }
  Coefficients<float> coefficients(float /*tag*/) const { return single_table_; }

  const DeviceMedium& medium() const { return medium_; }

  Runs runs(const Region& region) const;
  /// Each row also knows its columns in the medium's table of lines.
  Runs rows(const Region& region) const;
  RunsByKind runs_by_kind(const Region& region) const;

  /// Copies part of a patch between a field and the host, axis 0 fastest.
  void read(const AnyField& field, const StoredPatch& patch, const IndexBox& box,
            double* values) const;
  void write(const AnyField& field, const StoredPatch& patch, const IndexBox& box,
             const double* values) const;

  /// Sets `first` and `second` at the shown points to the parts of `value`, which is called from
  /// many threads. Throws InputError, naming `origin`, where it is not finite. Not collective.
  using PointValue = std::function<std::complex<double>(int grid, const Index3& node)>;
  void fill(const PointValue& value, const std::string& origin, const AnyField& first,
            const AnyField& second = {}) const;

 private:
  std::vector<Run> run_list(const Region& region) const;

  DeviceMedium medium_;
  Array<PatchInfo> patches_;
  std::vector<CoefficientColumns> columns_;  ///< by patch; unused for boxes
  CoefficientTable<double> table_;
  CoefficientTable<float> single_table_;
};

}  // namespace overwave
