// The fluid in cut cells, against exact integrals.
#include <numeric>

#include "core/disjoint_sets.hpp"
#include "overset/bodies/pieces.hpp"
#include "overset/bodies/place_bodies.hpp"
#include "tests/bodies/scenes.hpp"

namespace overwave {
namespace {

/// All the pieces of a scene whose cells are 0.1 wide.
struct Cut {
  explicit Cut(const CaseSpec& spec)
      : grids(build_grids(spec.domain, 4).grids),
        bodies(place_bodies(*spec.bodies, grids, warnings)),
        solid(bodies, grids[0], periods_of(grids)),
        cells(IndexBox{{}, {20, 20, solid.dimension() == 3 ? 20 : 1}}),
        pieces(solid, cells, 1, std::vector(spec.boundaries.size(), true)) {
    pieces.add_whole_cells(cells & pieces.fluid_nodes());
  }

  /// That of x^i y^j z^k over the fluid.
  double integral(const Index3& powers) const {
    const Moments whole = Moments::whole(solid.dimension());
    double sum = 0;
    for (const FluidPiece& piece : pieces.list()) {
      for_each_node(IndexBox{{}, shifted(powers, {1, 1, 1})}, [&](const Index3& n) {
        double term = (piece.is_whole() ? whole : piece.volume)(n);
        for (int k = 0; k < solid.dimension(); ++k) {
          const double binomial = std::abs(lagrange_weight(powers[k] + 1, n[k], 0, powers[k]));
          term *= binomial * std::pow(0.1, powers[k] + 1) *
                  std::pow(piece.cell[k] - 9.5, powers[k] - n[k]);
        }
        sum += term;
      });
    }
    return sum;
  }

  int connected_parts() const {
    DisjointSets parts(pieces.list().size());
    for (const PieceLink& link :
         pieces.links([&](const Index3& cell) { return grids[0].wrapped(cell); }))
      parts.join(link.low, link.high);
    int count = 0;
    for (int n = 0; n < static_cast<int>(pieces.list().size()); ++n)
      count += parts.root(n) == n ? 1 : 0;
    return count;
  }

  std::vector<std::string> warnings;
  std::vector<ComponentGrid> grids;
  Bodies bodies;
  Solid solid;
  IndexSet cells;
  FluidPieces pieces;
};

std::string block(const std::string& name, const std::string& keys) {
  return fmt::format("{{ name = '{}', shape = 'box', boundary = 'neumann', {} }},", name, keys);
}

TEST(Pieces, HaveExactMomentsUpToTheSixthPowerOfEachAxis) {
  const Cut cut(in_a_box(
      3,
      block("room", "size = [0.13, 0.24, 0.37], center = [0.04, 0.03, 0.01], domain = 'inside'")));
  const auto along = [](double middle, double size, int power) {
    return (std::pow(middle + size / 2, power + 1) - std::pow(middle - size / 2, power + 1)) /
           (power + 1);
  };
  for (const Index3& n : {Index3{0, 0, 0}, {6, 6, 6}, {1, 4, 2}, {5, 0, 3}}) {
    EXPECT_NEAR(cut.integral(n) /
                    (along(0.04, 0.13, n[0]) * along(0.03, 0.24, n[1]) * along(0.01, 0.37, n[2])),
                1, 2e-5);
  }
  // The mean of r^4 over a cube of side s is 19 s^4 / 240, however it is turned.
  const Cut turned(
      in_a_box(3, block("room", "size = [1, 1, 1], rotate = [20, 35, 50], domain = 'inside'")));
  double sum = 0;
  for (int pair = 0; pair < 9; ++pair)
    sum += turned.integral(shifted(shifted(Index3{}, pair / 3, 2), pair % 3, 2));
  EXPECT_NEAR(sum, 19.0 / 240, 2e-7);
}

TEST(Pieces, BodiesThatTouchOrCrossAreUnited) {
  const std::string turned = "size = [0.8, 0.8, 0.8], rotate = [0, 0, 45]";
  const double star = 0.512 * (4 - 2 * std::sqrt(2));
  EXPECT_NEAR(
      Cut(in_a_box(3, block("a", "size = [0.8, 0.8, 0.8]") + block("b", turned))).integral({}),
      8 - star, 2e-6);
  EXPECT_NEAR(Cut(in_a_box(3, block("a", turned) + block("b", turned))).integral({}), 8 - 0.512,
              2e-6);
  const Cut wall(in_a_box(
      2, block("a", "size = [0.01, 1], center = [0.03, 0], copies = [[0, 0.5], [0, -0.5]]")));
  EXPECT_NEAR(wall.integral({}), 4 - 0.02, 1e-6);
  EXPECT_EQ(wall.connected_parts(), 2);
}

TEST(Pieces, AWallFarThinnerThanACellPartsTheFluid) {
  const Cut cut(in_a_box(3, block("wall", "size = [1e-4, 9, 9], rotate = [10, 25, 40]")));
  EXPECT_EQ(cut.connected_parts(), 2);
  EXPECT_NEAR(cut.integral({}), 8, 1e-3);
}

TEST(Pieces, BodiesRepeatAcrossPeriodicSides) {
  const Settings periodic{"grid.air.periodic=['x', 'y']"};
  const Cut corner(
      in_a_box(2, block("a", "size = [0.5, 0.5], rotate = 20, center = [0.9, 3.1]"), periodic));
  EXPECT_NEAR(corner.integral({}), 4 - 0.25, 1e-6);
  const Cut strips(
      in_a_box(2, block("a", "size = [2, 0.01], copies = [[0, 0.33], [0, -0.52]]"), periodic));
  EXPECT_EQ(strips.connected_parts(), 2);
}

}  // namespace
}  // namespace overwave
