#pragma once

#include "studies/dense.hpp"
#include "studies/waveholtz.hpp"

namespace overwave {

/// A plane wave that leaves a periodic cell.
struct DiffractionOrder {
  bool reflected = false;
  std::array<int, 2> number{};  ///< along the periodic axes, in their order
  Complex amplitude;  ///< at the first corner of its side, over the incident wave's at the side
                      ///< that it enters by
  double power = 0;   ///< its share of the incident wave's
};

/// Those that travel. There are none unless a wave enters an unrotated box that is periodic along
/// all axes but one, through a side on which the medium is even. Collective.
std::vector<DiffractionOrder> diffraction_orders(const Discretisation& discrete,
                                                 const Stepper& stepper, WaveHoltz& solver);

}  // namespace overwave
