#pragma once

#include <functional>

#include "overwave/run.hpp"

namespace overwave {

/// Takes the iterations so far and their relative residual. It must not throw.
using IterationCallback = std::function<void(int iterations, double residual)>;

/// Solves c^2 Laplacian(u) + omega^2 u = -f by WaveHoltz, as the case's [helmholtz] table says.
/// The figures are in `Summary::helmholtz`, and `max_abs` and `max_error` are moduli. Collective,
/// and stops, restarts and throws as `run` does. It calls `on_iteration`, not `on_progress`.
Summary helmholtz(const Case& wave_case, const RunOptions& options = {},
                  const IterationCallback& on_iteration = {});

}  // namespace overwave
