// Kokkos's start and end, without its headers.
#pragma once

#include <string>

namespace overwave {

bool kokkos_is_running();

/// The ranks of a node take the devices that they can see in turn.
void start_kokkos(int rank_on_node);
void stop_kokkos();

std::string backend_name();
int host_threads();

}  // namespace overwave
