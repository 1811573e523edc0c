#include "linear/device/staged_solver.hpp"

#include <utility>

namespace overwave {

StagedSolver::StagedSolver(const Space& /*space*/, const std::vector<SystemFamily>& families,
                           Inversion inversion) {
  StagedPlan plan = plan_stages(families, inversion);
  unknowns_ = upload("overwave::solve_unknowns", plan.unknowns);
  scales_ = upload("overwave::solve_scales", plan.scales);
  right_sides_ = uninitialised<double>("overwave::solve_right_sides", unknowns_.size());
  solutions_ = uninitialised<double>("overwave::solve_solutions", unknowns_.size());
  double weights = 0, sources = 0, tiles = 0, multiplications = 0;
  for (ProductStage& planned : plan.stages) {
    const ProductStage stage = std::move(planned);
    stages_.push_back({stage.solves, upload("overwave::solve_tiles", stage.tiles),
                       upload("overwave::solve_sources", stage.sources),
                       upload("overwave::solve_weights", stage.weights)});
    weights += static_cast<double>(stage.weights.size());
    sources += static_cast<double>(stage.sources.size());
    tiles += static_cast<double>(stage.tiles.size());
    for (const ProductTile& tile : stage.tiles) {
      multiplications += 1.0 * tile.rows * tile.columns * tile.width;
    }
  }
  cost_ =
      staged_cost(stages_.empty() ? 0 : 1 + static_cast<int>(stages_.size()),
                  static_cast<double>(unknowns_.size()), weights, sources, tiles, multiplications);
}

}  // namespace overwave
