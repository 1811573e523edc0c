// Fields whose precision is chosen at run time.
#pragma once

#include <atomic>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>

#include "kernels/kokkos.hpp"

namespace overwave {

/// A kernel's read-only field. Its precision is deduced from the field that the kernel writes.
template <class Real>
using Input = Values<typename std::add_const<Real>::type>;

/// Device memory of floats or of doubles. Copies share it, as Views do.
class AnyField {
 public:
  AnyField() = default;
  explicit AnyField(Array<double> values) : doubles_(std::move(values)) {}
  explicit AnyField(Array<float> values) : floats_(std::move(values)), single_(true) {}

  bool single() const { return single_; }
  std::size_t size() const { return single_ ? floats_.size() : doubles_.size(); }

  /// Empty if the field is of the other precision.
  template <class Real>
  Values<Real> as(Real /*tag*/ = {}) const {
    if constexpr (std::is_same_v<Real, float>) {
      return floats_;
    } else {
      return doubles_;
    }
  }

 private:
  Array<double> doubles_;
  Array<float> floats_;
  bool single_ = false;
};

/// Calls f(real), where `real` is a float or a double that only carries its type.
template <class F>
auto with_precision(bool single, const F& f) {
  return single ? f(float{}) : f(double{});
}

/// Calls f with the field's View.
template <class F>
auto with_values(const AnyField& field, const F& f) {
  return field.single() ? f(field.as<float>()) : f(field.as<double>());
}

/// Large arrays all begin at the same place in a page, so a stencil's loads from them would compete
/// for the same few cache sets. Each new field skips a few more cache lines than the last.
template <class Real>
Array<Real> staggered(const std::string& label, std::size_t size) {
  static std::atomic<unsigned> made{0};
  const std::size_t skipped = made++ % 5 * (13 * 64 / sizeof(Real));
  return slice(uninitialised<Real>(label, size + skipped), skipped, size);
}

/// Full of zeros.
inline AnyField zero_field(const std::string& label, std::size_t size, bool single) {
  return with_precision(single, [&](auto real) {
    const auto array = staggered<decltype(real)>(label, size);
    ask_for_huge_pages(array);
    Kokkos::deep_copy(array, 0);
    return AnyField(array);
  });
}

/// A field's values in the host's memory.
class HostCopy {
 public:
  HostCopy() = default;
  explicit HostCopy(const AnyField& field) {
    with_precision(field.single(), [&](auto real) {
      bytes_.reset(new char[sizeof(real) * field.size()]);
      ask_for_huge_pages(values(real, field.size()));
      Kokkos::deep_copy(values(real, field.size()), field.as(real));
    });
  }

  /// To a field of the same size and precision.
  void write_to(const AnyField& field) const {
    with_precision(field.single(), [&](auto real) {
      Kokkos::deep_copy(field.as(real), values(real, field.size()));
    });
  }

 private:
  template <class Real>
  HostValues<Real> values(Real /*tag*/, std::size_t size) const {
    return HostValues<Real>(reinterpret_cast<Real*>(bytes_.get()), size);
  }

  std::unique_ptr<char[]> bytes_;
};

}  // namespace overwave
