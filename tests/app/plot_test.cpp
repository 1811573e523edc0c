#include <gif_lib.h>
#include <png.h>

#include <algorithm>
#include <fstream>

#include "tests/app/program_test.hpp"

namespace overwave {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class Plot : public ProgramTest {
 protected:
  /// Those that are neither white, grey nor black.
  int coloured_pixels(const std::string& file) const {
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    if (png_image_begin_read_from_file(&image, (work / file).c_str()) == 0) return -1;
    image.format = PNG_FORMAT_RGB;
    std::vector<png_byte> bytes(PNG_IMAGE_SIZE(image));
    if (png_image_finish_read(&image, nullptr, bytes.data(), 0, nullptr) == 0) return -1;
    int count = 0;
    for (std::size_t n = 0; n < bytes.size(); n += 3)
      count += std::abs(bytes[n] - bytes[n + 2]) > 40 ? 1 : 0;
    return count;
  }

  int frames(const std::string& file) const {
    GifFileType* gif = DGifOpenFileName((work / file).c_str(), nullptr);
    if (gif == nullptr) return -1;
    const int count = DGifSlurp(gif) == GIF_OK ? gif->ImageCount : -1;
    DGifCloseFile(gif, nullptr);
    return count;
  }
};

TEST_F(Plot, DrawsAllThatARunLeftWithoutItsCase) {
  expect(0,
         "run hole.toml -o a --set output.snapshots=3 --set "
         "receiver=[{center=[0.1,0],radius=0.5,count=60}]");
  std::filesystem::remove(work / "hole.toml");
  expect(0, "plot a -o b");
  EXPECT_THAT(files_in("b"), ElementsAre("animation.gif", "energy.png", "error.png", "field.png",
                                         "receivers.png"));
  for (const char* name : {"b/energy.png", "b/error.png", "b/field.png", "b/receivers.png"}) {
    EXPECT_GT(coloured_pixels(name), 1000) << name;
  }
  EXPECT_EQ(frames("b/animation.gif"), 4);

  expect(0, "plot a/solution.h5 --snapshot 0", {2});
  EXPECT_TRUE(text("a/energy.png") == text("b/energy.png"));
  EXPECT_TRUE(text("a/field.png") != text("b/field.png"));
  // The first snapshot is the exact solution, so only the colour bar has colour.
  EXPECT_LT(coloured_pixels("a/error.png"), coloured_pixels("a/field.png") / 4);
}

TEST_F(Plot, DrawsCurvesGridsAndTablesAlone) {
  expect(0, "run string.toml -o line --set output.snapshots=1");
  expect(0, "plot line");
  EXPECT_GT(coloured_pixels("line/field.png"), 500);
  expect(0, "grid hole.toml -o grid");
  expect(0, "plot grid");
  EXPECT_GT(coloured_pixels("grid/grid.png"), 1000);
  expect(0, "run string.toml -o a --set output.snapshots=0 --set receiver=[{position=[0.3]}]");
  std::filesystem::resize_file(work / "a/receivers.csv", 500);
  expect(0, "plot a -o b");
  EXPECT_THAT(files_in("b"), ElementsAre("energy.png", "receivers.png"));
}

TEST_F(Plot, DrawsEachKindOfWallAsTheRunDid) {
  std::ofstream(work / "walls.toml") << R"toml(
      domain.spacing = 0.1
      time.end = 0.1
      initial.u = "exp(-30 * (x^2 + y^2))"
      boundary.felt = { type = "impedance", impedance = 2 }
      body = [{ name = "b", shape = "box", size = [1, 0.5], center = [0.5, 0.7], boundary = { xmin = "felt", others = "neumann" } }]
      [[grid]]
      name = "box"
      type = "box"
      min = [-2, -2]
      max = [2, 2.5]
      boundary = { xmin = "absorbing", ymin = "felt", others = "dirichlet" })toml";
  expect(0, "run walls.toml -o a --set title=Walls");
  expect(0, "plot a");
  EXPECT_TRUE(text("a/field.png") == text("a/solution.png"));
}

TEST_F(Plot, ReplacesOnlyItsOwnPictures) {
  expect(0, "run string.toml -o a --set output.snapshots=1");
  expect(0, "plot a");
  expect(0, "plot a");
  write_file(work / "a/energy.png", "mine");
  EXPECT_THAT(expect(2, "plot a").err, HasSubstr("a/energy.png"));
  EXPECT_EQ(text("a/energy.png"), "mine");
  expect(0, "plot a --overwrite");
  EXPECT_GT(coloured_pixels("a/energy.png"), 500);
}

TEST_F(Plot, RefusesWhatIsNotAResult) {
  EXPECT_THAT(expect(2, "plot nowhere").err, HasSubstr("no such folder"));
  EXPECT_THAT(expect(2, "plot .").err, HasSubstr("nothing to plot"));
  EXPECT_EQ(overwave("plot hole.toml").status, 2);
  expect(0, "run string.toml -o a --set output.snapshots=1");
  EXPECT_THAT(expect(2, "plot a --snapshot 2").err, HasSubstr("from 0 to 1"));
  std::filesystem::resize_file(work / "a/solution.h5", 3000);
  const Outcome outcome = overwave("plot a");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("damaged"));
}

}  // namespace
}  // namespace overwave
