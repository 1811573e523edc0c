#pragma once

// Copies between the host and some slots of a field. A negative slot reads zero, and is not
// written.

#include <cstdint>
#include <vector>

#include "kernels/any_field.hpp"

namespace overwave {

void read_listed(const Space& space, const AnyField& field, const std::vector<std::int64_t>& slots,
                 double* values);
void write_listed(const Space& space, const AnyField& field, const std::vector<std::int64_t>& slots,
                  const double* values);

}  // namespace overwave
