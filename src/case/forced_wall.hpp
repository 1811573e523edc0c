#pragma once

#include <utility>

#include "case/spec.hpp"

namespace overwave {

/// The data, perhaps zero, of a wall on which the forcing does not vanish. The forcing then enters
/// the wall's compatibility conditions.
class ForcedWallData final : public Function {
 public:
  explicit ForcedWallData(FunctionPtr data)
      : Function(data ? data->origin() : ""), data_(std::move(data)) {}

  double value(const Vec3& x, const Vec3& normal, double t) const override {
    return data_ ? data_->value(x, normal, t) : 0;
  }
  std::optional<double> frequency() const override { return data_ ? data_->frequency() : 0.0; }
  std::complex<double> amplitude(const Vec3& x, const Vec3& normal) const override {
    return data_ ? data_->amplitude(x, normal) : 0;
  }

 private:
  FunctionPtr data_;
};

inline bool is_forced(const BoundarySpec& wall) {
  return dynamic_cast<const ForcedWallData*>(wall.data.get()) != nullptr;
}

}  // namespace overwave
