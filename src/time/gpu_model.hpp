// What a step would cost on a GPU. It is a model: its prices come from data sheets and from typical
// latencies, and no GPU has been timed against it.
#pragma once

#include <cmath>
#include <optional>

namespace overwave {

/// Times are in nanoseconds.
struct GpuPrices {
  const char* name;
  double launch;           ///< of a kernel that depends on the one before
  double wait;             ///< of the host for a reduction
  double bytes;            ///< moved to or from memory in a nanosecond
  double multiplications;  ///< each with an addition, in a nanosecond of a plain matrix product
};

/// Kernels are taken to reach four fifths of an A100's 1,555 GB/s, and seven tenths of the 1,638 of
/// one die of an MI250X, which is what a rank has.
inline constexpr GpuPrices a100{"A100", 5000, 20000, 1240, 1000};
inline constexpr GpuPrices mi250x{"MI250X", 8000, 30000, 1150, 1000};

/// The GPUs that a run is planned for.
struct Gpu {
  std::optional<GpuPrices> prices;  ///< unset to make the choices that a CPU would

  double memory = HUGE_VAL;  ///< the bytes that are free, over all ranks
};

}  // namespace overwave
