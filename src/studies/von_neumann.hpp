// The amplification of Fourier modes on a periodic box, from the schemes' symbols.
#pragma once

#include <vector>

#include "physics/problem.hpp"

namespace overwave {

struct FourierScheme {
  int order = 4;
  double alpha2 = 0, alpha4 = 0;  ///< zero for the explicit scheme
  std::vector<double> cfl;        ///< c dt / h, for each axis
  UpwindType upwind = UpwindType::none;
  int corrections = 1;
  /// The paper's coefficient of dissipation, times 2^(order + 1) times the sum of `cfl`.
  double strength = 0;
};

/// The larger |a| of the mode with these phases k h, one for each axis.
double amplification(const FourierScheme& scheme, const std::vector<double>& phases);

/// The largest over `samples` phases an axis, from pi down. They crowd towards zero as the CFL
/// number grows, since the symbols vary with its product with the phase.
double largest_amplification(const FourierScheme& scheme, int samples);

/// The least alpha4 of the paper's theorem for order 4, for alpha2 from 1/12 up.
double least_alpha4(double alpha2);

/// Whether the paper's theorems promise stability at every CFL number.
bool stable_at_any_step(int order, double alpha2, double alpha4);

}  // namespace overwave
