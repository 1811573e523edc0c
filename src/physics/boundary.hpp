#pragma once

#include <optional>

#include "physics/function.hpp"

namespace overwave {

enum class BoundaryType { dirichlet, neumann, robin, exact, absorbing, impedance };

struct Admittance;  // physics/media/admittance.hpp
enum class LayerType { automatic, matched, supergrid };

/// a u + b du/dn = data, n the outward normal. Dirichlet and `exact` have (a, b) = (1, 0), Neumann
/// (0, 1), and Robin b != 0. The data of an `exact` side is the exact solution.
struct Boundary {
  BoundaryType type = BoundaryType::dirichlet;
  double a = 1;
  double b = 0;
  FunctionPtr data;
  std::optional<double> width;  ///< of an absorbing side's layer
  /// The forcing does not vanish on the wall, and so enters its compatibility conditions.
  bool forced = false;
  std::optional<int> cells{};  ///< of the layer, in place of its `width`
  LayerType layer = LayerType::automatic;
  /// Of an impedance wall, which is a Neumann wall with a further flux.
  std::shared_ptr<const Admittance> admittance{};

  bool is_open() const { return type == BoundaryType::absorbing; }
  /// Whether anything but the field enters its conditions.
  bool is_driven() const { return data || forced; }
};

inline bool operator==(const Boundary& x, const Boundary& y) {
  return x.type == y.type && x.a == y.a && x.b == y.b && x.data == y.data && x.width == y.width &&
         x.forced == y.forced && x.cells == y.cells && x.layer == y.layer &&
         x.admittance == y.admittance;
}

}  // namespace overwave
