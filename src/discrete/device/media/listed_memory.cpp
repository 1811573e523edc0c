#include "discrete/device/media/listed_memory.hpp"

#include "kernels/loops.hpp"

namespace overwave {
namespace {

template <class Real>
struct MoveMemory {
  Values<const std::int64_t> slots;
  Values<Real> field;
  Field listed;
  bool to_list;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    if (to_list) listed(n) = slots(n) < 0 ? 0 : field(slots(n));
    if (!to_list && slots(n) >= 0) field(slots(n)) = static_cast<Real>(listed(n));
  }
};

void move_memory(const Space& space, const AnyField& field, const std::vector<std::int64_t>& slots,
                 const Array<double>& listed, bool to_list) {
  const Array<std::int64_t> on_device = upload("overwave::memory_slots", slots);
  with_precision(field.single(), [&](auto real) {
    for_each_index("overwave::move_memory", space, slots.size(),
                   MoveMemory<decltype(real)>{on_device, field.as(real), listed, to_list});
  });
  wait_for(space);
}

}  // namespace

void read_listed(const Space& space, const AnyField& field, const std::vector<std::int64_t>& slots,
                 double* values) {
  if (slots.empty()) return;
  const Array<double> listed = uninitialised<double>("overwave::listed_memory", slots.size());
  move_memory(space, field, slots, listed, true);
  Kokkos::deep_copy(HostValues<double>(values, listed.size()), listed);
}

void write_listed(const Space& space, const AnyField& field, const std::vector<std::int64_t>& slots,
                  const double* values) {
  move_memory(space, field, slots,
              upload("overwave::listed_memory", std::vector<double>(values, values + slots.size())),
              false);
}

}  // namespace overwave
