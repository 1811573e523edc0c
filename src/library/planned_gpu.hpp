#pragma once

#include <optional>

#include "parallel/communicator.hpp"
#include "time/gpu_model.hpp"

namespace overwave {

/// The GPUs that runs are planned for: those of the build, unless OVERWAVE_PLAN_FOR names "cpu",
/// "a100" or "mi250x". Their memory is what is free if the device has started, and at most
/// OVERWAVE_DEVICE_MEMORY bytes a rank. Throws InputError for a bad setting. Collective.
std::optional<Gpu> planned_gpu(const Communicator& world);

}  // namespace overwave
