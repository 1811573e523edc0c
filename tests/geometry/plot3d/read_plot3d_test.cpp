#include "geometry/plot3d/read_plot3d.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "overwave/error.hpp"
#include "tests/geometry/plot3d/plot3d_writer.hpp"
#include "tests/geometry/sample_grids.hpp"

namespace overwave {
namespace {

using namespace plot3d_writer;
using ::testing::HasSubstr;

std::vector<Form> every_form() {
  std::vector<Form> forms;
  for (const Framing framing :
       {Framing::text, Framing::raw, Framing::records, Framing::wide_records}) {
    for (int bits = 0; bits < 16; ++bits) {
      forms.push_back(
          {framing, (bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0, (bits & 8) != 0});
    }
  }
  return forms;
}

Plot3dBlock sample(const Index3& lines, double scale = 0.137) {
  const auto place = [=](const Vec3& i) { return scale * (i + Vec3{1 + i[1], 2}); };
  return {sample_grids::tabulate(lines, place), {{0, 1, 0}}};
}

std::string refusal(const std::string& bytes) {
  try {
    parse_plot3d(bytes, "wing.xyz");
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

void expect_round_trip(const std::vector<Plot3dBlock>& blocks, const Form& form) {
  const Plot3dFile file = parse_plot3d(file_bytes(blocks, form), "wing.xyz");
  ASSERT_EQ(file.blocks.size(), blocks.size()) << file.form;
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    const NodeTable& table = file.blocks[b].table;
    ASSERT_EQ(table.nodes.hi, blocks[b].table.nodes.hi) << file.form;
    EXPECT_EQ(file.blocks[b].blanked.size(), form.iblank ? 1U : 0U) << file.form;
    for_each_node(table.nodes, [&](const Index3& node) {
      EXPECT_LE(norm(table[node] - blocks[b].table[node]), form.single ? 1e-6 : 0) << file.form;
    });
  }
}

TEST(ReadPlot3d, DetectsEveryForm) {
  for (const Form& form : every_form()) {
    // Whole coordinates look like sizes, and sizes of 4 and 8 like the lengths of records.
    for (const double scale : {0.137, 1.0}) {
      for (const Index3& lines : {Index3{5, 3, 1}, {4, 3, 4}, {8, 4, 1}, {1, 4, 3}, {2, 3, 5}}) {
        std::vector blocks{sample(lines, scale)};
        expect_round_trip(blocks, form);
        blocks.push_back(sample(shifted(lines, 1, 3), scale));
        if (form.counted) expect_round_trip(blocks, form);
      }
    }
  }
}

TEST(ReadPlot3d, ReadsFortranText) {
  const Plot3dFile file = parse_plot3d(
      "\xEF\xBB\xBF# by hand\r\n 3, 2\r\n2*-0.5, +1.D0,\t1.5d-1 .25E+1-3.0\r\n0.5-100 5*2.", "a");
  EXPECT_THAT(file.blocks.at(0).table.points,
              ::testing::ElementsAre(Vec3{-0.5, 0.5e-100}, Vec3{-0.5, 2}, Vec3{1, 2}, Vec3{0.15, 2},
                                     Vec3{2.5, 2}, Vec3{-3, 2}));
}

TEST(ReadPlot3d, NamesWhereATruncatedFileEnds) {
  for (const Form& form : every_form()) {
    if (!form.counted) continue;
    const std::string bytes = file_bytes({sample({5, 4, 3}), sample({9, 8, 7})}, form);
    EXPECT_THAT(refusal(bytes.substr(0, bytes.size() * 3 / 5)),
                ::testing::ContainsRegex("truncated.* block 2 \\(9 x 8 x 7 points.* at index"));
  }
  EXPECT_THAT(refusal("3 2\n0.5 1 2 0 1 2\n0 0 0 1 1.0E"), HasSubstr("before y at index (2, 2)"));
}

TEST(ReadPlot3d, RefusesWhatIsNoGrid) {
  EXPECT_THAT(refusal(""), HasSubstr("does not start with the sizes"));
  EXPECT_THAT(refusal("2 2\n0 1 0 1\n0 NaN 1 1\n"),
              HasSubstr("wing.xyz:3: \"NaN\" is not a number"));
  EXPECT_THAT(refusal("2 2\n0.1 1 0 1\n0 0 1 1\n0.5\n"), HasSubstr("has more data"));
  Plot3dBlock block = sample({4, 3, 1});
  block.table[{2, 1, 0}][1] = NAN;
  EXPECT_THAT(refusal(file_bytes({block}, {Framing::records})),
              HasSubstr("block 1, index (3, 2): y is nan"));
}

TEST(ReadPlot3d, AHeaderCannotAskForMemory) {
  EXPECT_THAT(refusal("1\n2000000000 2000000000 2000000000\n0.5\n"), HasSubstr("truncated"));
  EXPECT_THAT(refusal("1000 1000 1000\n3000000000*0.5\n"), HasSubstr("repeats a value"));
  const Form raw{Framing::raw};
  EXPECT_THAT(refusal(encode(1, raw) + encode(1 << 30, raw) + encode(1 << 30, raw)),
              HasSubstr("truncated"));
}

TEST(ReadPlot3d, DamagedFilesAreReadOrRefused) {
  std::mt19937 random(5);
  int refused = 0;
  for (const Form& form : every_form()) {
    const std::string whole = file_bytes({sample({4, 3, 2})}, form);
    for (int trial = 0; trial < 60; ++trial) {
      std::string bytes = whole.substr(0, trial % 2 == 0 ? whole.size() : 40 + random() % 200);
      bytes[random() % 40] = static_cast<char>(random());
      const std::string outcome = refusal(bytes);
      if (outcome == "accepted") continue;
      EXPECT_THAT(outcome, ::testing::StartsWith("wing.xyz"));
      ++refused;
    }
  }
  EXPECT_GT(refused, 2000);
}

}  // namespace
}  // namespace overwave
