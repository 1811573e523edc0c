// What drives the waves inside the domain: the f of u_tt = c^2 Laplacian(u) + f.
#pragma once

#include <string>
#include <vector>

#include "physics/signals.hpp"

namespace overwave {

/// shape(x) signal(t).
struct Product {
  FunctionPtr shape, signal;
};

/// A volume forcing: a sum of products, which stay on the device, and a rest, which does not.
struct Forcing {
  std::vector<Product> products;
  FunctionPtr rest;
  FunctionPtr rest_support;  ///< if set, `rest` is zero wherever this function of space is

  bool empty() const { return products.empty() && !rest; }
  void add(const Forcing& more);

  /// All of it as one function; null if it is empty.
  FunctionPtr whole() const;
};

/// Re(amplitude e^{-i omega t}) of a harmonic function, as two products.
Forcing harmonic_forcing(const FunctionPtr& function);

/// signal(t) delta(x - position).
struct PointSource {
  std::string origin;  ///< "wing.toml:20: source"
  Vec3 position;
  int coordinates = 0;  ///< how many the case gave
  Signal signal;
};

struct Excitation {
  Forcing forcing;
  std::vector<PointSource> sources;
};

}  // namespace overwave
