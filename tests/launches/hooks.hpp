// What the program asks of the device, counted through Kokkos' tool hooks.
#pragma once

#include <map>
#include <string>

#include "kernels/kokkos.hpp"

namespace overwave {

struct Requests {
  int launches = 0, reductions = 0, allocations = 0, fences = 0;
  int copies = 0;
  int open_regions = 0, launches_outside_regions = 0;
  std::map<std::string, int> by_label;  ///< launches
  std::map<std::string, double> bytes;  ///< in use, by label
  double bytes_in_use = 0, most_bytes = 0;
};

// The hooks are plain functions, so they can reach only a global.
inline Requests counted;

/// Counts for as long as it lives. Each call goes on to the hook that was there before, which in
/// the rehearsal build is the guard on device memory.
class Hooks {
 public:
  Hooks() {
    using Handle = Kokkos::Tools::SpaceHandle;
    [[maybe_unused]] const DeviceAccess so_that_the_guard_comes_first;
    counted = {};
    Events hooks = earlier = Kokkos::Tools::Experimental::get_callbacks();
    hooks.begin_parallel_for = [](const char* label, std::uint32_t device, std::uint64_t* id) {
      ++counted.launches;
      ++counted.by_label[label];
      if (counted.open_regions == 0) ++counted.launches_outside_regions;
      pass_on(earlier.begin_parallel_for, label, device, id);
    };
    hooks.begin_parallel_reduce = [](const char* label, std::uint32_t device, std::uint64_t* id) {
      ++counted.reductions;
      pass_on(earlier.begin_parallel_reduce, label, device, id);
    };
    hooks.push_region = [](const char*) { ++counted.open_regions; };
    hooks.pop_region = [] { --counted.open_regions; };
    hooks.allocate_data = [](Handle, const char* label, const void*, std::uint64_t size) {
      ++counted.allocations;
      add_bytes(label, static_cast<double>(size));
    };
    hooks.deallocate_data = [](Handle space, const char* label, const void* start,
                               std::uint64_t size) {
      add_bytes(label, -static_cast<double>(size));
      pass_on(earlier.deallocate_data, space, label, start, size);
    };
    hooks.begin_deep_copy = [](auto... arguments) {
      ++counted.copies;
      pass_on(earlier.begin_deep_copy, arguments...);
    };
    // From version 3.5 on, Kokkos names the fences that it makes for a tool's sake, and the one
    // that ends a reduction.
    hooks.begin_fence = [](const char* label, std::uint32_t, std::uint64_t*) {
      const std::string name = label;
      if (name.find("Tool ") == std::string::npos && name.find("reduce") == std::string::npos)
        ++counted.fences;
    };
    Kokkos::Tools::Experimental::set_callbacks(hooks);
  }
  Hooks(const Hooks&) = delete;
  Hooks& operator=(const Hooks&) = delete;
  ~Hooks() { Kokkos::Tools::Experimental::set_callbacks(earlier); }

 private:
  using Events = Kokkos::Tools::Experimental::EventSet;

  template <class Hook, class... Arguments>
  static void pass_on(Hook hook, Arguments... arguments) {
    if (hook != nullptr) hook(arguments...);
  }

  static void add_bytes(const char* label, double bytes) {
    counted.bytes[label] += bytes;
    counted.bytes_in_use += bytes;
    counted.most_bytes = std::max(counted.most_bytes, counted.bytes_in_use);
  }

  static inline Events earlier{};
};

}  // namespace overwave
