// The rehearsal build's guard on device memory. Outside a launch or a copy, host code that touches
// a guarded array is stopped by the operating system, as it would be on a GPU.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <Kokkos_Core.hpp>
#include <cstdint>
#include <map>

namespace overwave {

/// It learns of launches, copies and frees through the hooks of Kokkos Tools, and passes each call
/// on to any tool that was loaded before it. So a caller's own kernels may use the fields too.
class DeviceGuard {
 public:
  static DeviceGuard& instance() {
    static DeviceGuard guard;
    return guard;
  }

  static std::size_t page_bytes() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

  /// Guards whole pages of one allocation, until that is freed.
  void add(char* first, std::size_t bytes) {
    // Without a protection key, each array costs two system calls in every launch.
    if (key_ < 0 && bytes < 65536) return;
    arrays_[first] = bytes;
    protect(first, bytes, true);
  }

  /// These calls nest.
  void open() {
    if (depth_++ == 0) set_access();
  }
  void close() {
    if (--depth_ == 0) set_access();
  }

 private:
  using Hooks = Kokkos::Tools::Experimental::EventSet;

  DeviceGuard() : earlier_(Kokkos::Tools::Experimental::get_callbacks()) {
#ifdef PKEY_DISABLE_ACCESS
    key_ = pkey_alloc(0, 0);
    // Rights belong to a thread. The others keep theirs, since this one has a share in any loop.
    if (const int key = key_; key >= 0) {
#pragma omp parallel num_threads(Kokkos::DefaultHostExecutionSpace().concurrency())
      pkey_set(key, 0);
    }
#endif
    set_access();
    Hooks hooks = earlier_;
    hooks.begin_parallel_for = opening<&Hooks::begin_parallel_for>;
    hooks.begin_parallel_reduce = opening<&Hooks::begin_parallel_reduce>;
    hooks.begin_parallel_scan = opening<&Hooks::begin_parallel_scan>;
    hooks.begin_deep_copy = opening<&Hooks::begin_deep_copy>;
    hooks.end_parallel_for = closing<&Hooks::end_parallel_for>;
    hooks.end_parallel_reduce = closing<&Hooks::end_parallel_reduce>;
    hooks.end_parallel_scan = closing<&Hooks::end_parallel_scan>;
    hooks.end_deep_copy = closing<&Hooks::end_deep_copy>;
    hooks.deallocate_data = freeing;
    Kokkos::Tools::Experimental::set_callbacks(hooks);
  }

  template <auto Hook, class... Arguments>
  static void opening(Arguments... arguments) {
    if (const auto tool = instance().earlier_.*Hook) tool(arguments...);
    instance().open();
  }

  template <auto Hook, class... Arguments>
  static void closing(Arguments... arguments) {
    instance().close();
    if (const auto tool = instance().earlier_.*Hook) tool(arguments...);
  }

  static void freeing(Kokkos::Tools::SpaceHandle space, const char* label, const void* start,
                      std::uint64_t bytes) {
    DeviceGuard& guard = instance();
    const auto* first = static_cast<const char*>(start);
    const auto array = guard.arrays_.lower_bound(first);
    if (array != guard.arrays_.end() && array->first < first + bytes) {
      guard.protect(array->first, array->second, false);
      guard.arrays_.erase(array);
    }
    if (const auto tool = guard.earlier_.deallocate_data) tool(space, label, start, bytes);
  }

  void protect(char* first, std::size_t bytes, bool guarded) const {
    constexpr int usable = PROT_READ | PROT_WRITE;
#ifdef PKEY_DISABLE_ACCESS
    if (key_ >= 0)
      return static_cast<void>(pkey_mprotect(first, bytes, usable, guarded ? key_ : 0));
#endif
    mprotect(first, bytes, guarded && depth_ == 0 ? PROT_NONE : usable);
  }

  void set_access() const {
#ifdef PKEY_DISABLE_ACCESS
    if (key_ >= 0) return static_cast<void>(pkey_set(key_, depth_ > 0 ? 0 : PKEY_DISABLE_ACCESS));
#endif
    for (const auto& [first, bytes] : arrays_) protect(first, bytes, true);
  }

  Hooks earlier_;
  std::map<char*, std::size_t, std::less<>> arrays_;
  int key_ = -1;  ///< of the processor's memory protection, if it has that
  int depth_ = 0;
};

}  // namespace overwave
