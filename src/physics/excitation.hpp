// What drives the waves inside the domain, the f of u_tt = c^2 Laplacian(u) + f; its signals; and
// the receivers that listen to it.
#pragma once

#include <complex>
#include <string>
#include <vector>

#include <array>
#include "physics/function.hpp"
#include "physics/transducer.hpp"

namespace overwave {

struct Signal {
  FunctionPtr function;
  std::string file;  ///< of its samples, if any: a path that opens from the working directory
};

inline double value_at(const Function& signal, double t) { return signal.value({}, {}, t); }

/// The same for a run that ends at `end`. A signal need not be defined outside the run, where it
/// serves only to take differences. Throws InputError if it is not finite inside.
double checked_value(const Function& signal, double t, double end);

/// Re(amplitude e^{-i omega t}).
FunctionPtr harmonic_signal(std::complex<double> amplitude, double omega, std::string origin);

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

/// signal(t) delta(x - position), or a transducer whose middle is there.
struct PointSource {
  std::string origin;  ///< "wing.toml:20: source"
  Vec3 position;
  int coordinates = 0;  ///< how many the case gave
  Signal signal;
  std::optional<Transducer> sheet{};

  std::vector<SheetPoint> points(int dimension, double cell) const {
    return sheet ? sheet_points(*sheet, position, dimension, cell)
                 : std::vector<SheetPoint>{{position, 1}};
  }

  /// The weight of the delta function at one of them, where waves have this speed.
  double strength(const SheetPoint& point, double speed) const {
    return sheet ? 2 * speed * point.area : 1;
  }

  /// Enough of them to tell how far it reaches, whatever its size.
  std::vector<Vec3> outline(int dimension) const {
    std::vector<Vec3> places;
    for (const SheetPoint& point : points(dimension, sheet ? sheet->diameter / 40 : 1))
      places.push_back(point.position);
    return places;
  }

  /// The share of the signal that has been switched on.
  double rise(double t) const {
    return sheet && sheet->ramp > 0 ? smooth_rise((t - sheet->start) / sheet->ramp) : 1;
  }
};

/// The signal of a transducer at nine steps in a row.
using SignalWindow = std::array<double, 9>;

/// Its derivative at the middle one. Differences over whole steps lose no jump.
double rate_in(const SignalWindow& window, double step);

/// What a transducer's weights multiply in a run: that derivative, as a function of time.
FunctionPtr signal_rate(const PointSource& source, double step, double end);

struct Excitation {
  Forcing forcing;
  std::vector<PointSource> sources;
  /// Set if `forcing` has a part that the rows round a body make for themselves. This is the rest.
  std::optional<Forcing> stated_forcing{};
};

struct Receiver {
  std::string name;
  std::string origin;  ///< "wing.toml:24"
  Vec3 position;
  int coordinates = 0;  ///< how many the case gave
};

/// In the order of the case, with lines and arcs expanded.
struct Receivers {
  std::vector<Receiver> points;
};

}  // namespace overwave
