#pragma once

#include <functional>

#include "parallel/communicator.hpp"

namespace overwave {

/// Runs `work` on rank 0 alone. Collective: if it throws, every rank throws.
inline void on_root(const Communicator& world, const std::function<void()>& work) {
  world.together([&] {
    if (world.rank() == 0) work();
  });
}

}  // namespace overwave
