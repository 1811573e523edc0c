#include "time/device/state.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

namespace overwave {
namespace {

StateField level_field(const char* name, const DeviceGrid& grid, const AnyField& level) {
  StateField field{name, std::vector<int>(grid.discrete.grids.size()), false, {}, {}};
  std::iota(field.grids.begin(), field.grids.end(), 0);
  field.read = [&](int patch, const IndexBox& box, double* values) {
    const StoredPatch& stored = *grid.layout.find(patch);
    grid.read(level, stored, box, values);
    const IndexSet unused =
        IndexSet(box) - grid.shown.sets[&stored - grid.layout.patches().data()].clipped(box);
    for (const Span& span : unused.spans())
      std::fill_n(values + box.offset(span.first()), span.length(), 0.0);
  };
  field.write = [&](int patch, const IndexBox& box, const double* values) {
    grid.write(level, *grid.layout.find(patch), box, values);
  };
  return field;
}

}  // namespace

State::State(const DeviceGrid& grid)
    : fields{level_field("current", grid, current), level_field("previous", grid, previous)} {}

}  // namespace overwave
