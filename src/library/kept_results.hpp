#pragma once

// Fills the results that a caller keeps in memory, alike on every rank. Collective.

#include "io/named_fields.hpp"
#include "overwave/results.hpp"

namespace overwave {

/// The first field brings the grids with it.
void keep_field(Results& results, const std::string& name, const SlabValues& values,
                const Discretisation& discrete, const Communicator& world);

/// `traces` are on rank 0.
void keep_traces(Results& results, const std::vector<double>& traces,
                 const Discretisation& discrete, const Communicator& world);

/// Gives every rank rank 0's string or vector.
template <class List>
void share_from_root(List& list, const Communicator& world) {
  constexpr std::size_t most = std::size_t{1} << 27;
  std::size_t size = list.size();
  world.broadcast(&size, sizeof size);
  world.together([&] { list.resize(size); });
  for (std::size_t first = 0; first < size; first += most)
    world.broadcast(&list[first], static_cast<int>(std::min(most, size - first) * sizeof list[0]));
}

}  // namespace overwave
