#include "discrete/device/point_rows.hpp"

#include <vector>

namespace overwave {

PointRows::PointRows(const DeviceGrid& grid, const Region& points, const Band& in, const Band& out,
                     const RowAt& row_at) {
  if (points.size() == 0) return;
  SparseRows matrix;
  std::vector<RowPlace> where;
  for (std::size_t n = 0; n < points.sets.size(); ++n) {
    if (points.sets[n].empty()) continue;
    const StoredPatch& patch = grid.layout.patches()[n];
    const StoredPatch& read = in.windows(n).front();
    const StoredPatch& written = out.windows(n).front();
    const double own = 2 + grid.discrete.weights(patch.grid).right.constant;
    OperatorRows operators(grid.grid(patch));
    for_each_node(points.sets[n], [&](const Index3& node) {
      for (const Weight& weight : row_at(operators, node))
        matrix.add(read.slot(weight.node), weight.value);
      matrix.end_row();
      where.push_back({read.slot(node), written.slot(node), own});
    });
  }
  rows = DeviceRows("overwave::point_rows", matrix);
  places = upload("overwave::row_places", where);
}

}  // namespace overwave
