// The settings with which Kokkos starts. From version 3.7 on it aborts on a bad one, so they are
// checked here first.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "library/device/device.hpp"

namespace overwave {

/// Gives the value of an environment variable or null, as std::getenv does.
using Environment = std::function<const char*(const char*)>;

/// KOKKOS_NUM_THREADS, if it is set to a number of threads.
std::optional<int> requested_threads(const Environment& environment);

/// The options for `start_kokkos`, by which the ranks of a node take its GPUs in turn. `version`
/// is that of Kokkos. Throws InputError for a bad setting, and RunError if no GPU will do.
std::vector<std::string> kokkos_options(int rank_on_node, const std::optional<Gpus>& gpus,
                                        int version, const Environment& environment);

}  // namespace overwave
