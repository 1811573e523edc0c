#include <gtest/gtest.h>
#include <random>

#include <set>
#include <vector>

#include "case/read_case.hpp"
#include "discrete/band.hpp"
#include "time/discretise.hpp"

namespace overwave {
namespace {

TEST(Band, KeepsEachNodeOnceAndLittleElse) {
  const Discretisation discrete =
      discretise(parse_case("time.end = 1\ngrid = [{name = 'room', type = 'box', min = [0, 0], max "
                            "= [1, 1], cells = [2000, 2000], boundary = 'neumann'}]"),
                 Communicator());
  const Subdomain local(discrete, 0);
  std::mt19937 random(7);
  std::uniform_int_distribution<int> place(0, 1950);
  for (int trial = 0; trial < 10; ++trial) {
    Region region = local.nothing();
    for (int blob = 0; blob <= trial; ++blob) {
      const Index3 corner{place(random), place(random), 0};
      region.sets[0] = region.sets[0] | IndexSet(IndexBox{corner, shifted(corner, {50, 40, 1})});
    }
    const Band band(local, region);
    EXPECT_LT(band.size(), 12 * region.size()) << "of " << local.layout.size();

    const std::vector<int> level_slots = local.slots(region);
    const std::vector<int> slots = band.slots(level_slots);
    EXPECT_EQ(std::set<int>(slots.begin(), slots.end()).size(), slots.size());
    for (std::size_t n = 0; n < slots.size(); ++n) {
      ASSERT_TRUE(slots[n] >= field_margin && slots[n] < band.size() - field_margin);
      ASSERT_EQ(slots[n] % row_alignment, level_slots[n] % row_alignment);
    }
    for (const StoredPatch& window : band.windows(0)) {
      const IndexBox needed = window.nodes.grown(2, halo_width(4));
      EXPECT_EQ(intersection(needed, window.stored).size(), needed.size());
    }
  }
}

}  // namespace

}  // namespace overwave
