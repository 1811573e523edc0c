#include <gmock/gmock.h>
#include <png.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <limits>

#include "io/pictures/figure.hpp"
#include "io/pictures/used_cells.hpp"
#include "overwave/error.hpp"
#include "scenes.hpp"

namespace overwave::pictures {
namespace {

using testing::ElementsAre;

/// A picture, drawn to a temporary file and read back.
class Image {
 public:
  template <class Draw>
  explicit Image(Draw draw) {
    const std::string path = testing::TempDir() + "overwave-" + std::to_string(getpid()) + ".png";
    draw(path);
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    EXPECT_TRUE(png_image_begin_read_from_file(&image, path.c_str()));
    image.format = PNG_FORMAT_RGB;
    width_ = image.width;
    bytes_.resize(PNG_IMAGE_SIZE(image));
    EXPECT_TRUE(png_image_finish_read(&image, nullptr, bytes_.data(), 0, nullptr));
    std::remove(path.c_str());
  }

  std::uint32_t at(const Point& p) const {
    return colour(static_cast<int>(p.y) * width_ + static_cast<int>(p.x));
  }
  int count(std::uint32_t wanted) const {
    int found = 0;
    for (std::size_t pixel = 0; pixel < bytes_.size() / 3; ++pixel)
      found += colour(pixel) == wanted;
    return found;
  }

 private:
  std::uint32_t colour(std::size_t pixel) const {
    return bytes_.at(3 * pixel) << 16 | bytes_.at(3 * pixel + 1) << 8 | bytes_.at(3 * pixel + 2);
  }

  int width_;
  std::vector<png_byte> bytes_;
};

int redness(std::uint32_t colour) { return static_cast<int>((colour >> 16) - (colour & 255)); }

template <class Field>
Image field_image(const OversetGrid& overset, Field field, const std::string& title = "Field") {
  const FieldSamples samples = plan_samples(overset, choose_slices(overset));
  return Image([&](const std::string& path) {
    draw_field(overset, samples, scenes::sample(overset, samples, field), title, "u", path);
  });
}

Panel first_panel(const OversetGrid& overset) {
  return lay_out(choose_slices(overset), overset.dimension).panels[0];
}

std::vector<std::string> labels(const std::vector<Tick>& ticks) {
  std::vector<std::string> all;
  for (const Tick& tick : ticks) {
    if (!tick.label.empty()) all.push_back(tick.label);
  }
  return all;
}

TEST(Ticks, AreRoundAndDistinct) {
  EXPECT_THAT(labels(round_ticks({-1.03, 1.03}, 300)),
              ElementsAre("−1.0", "−0.5", "0", "0.5", "1.0"));
  EXPECT_THAT(labels(round_ticks({1e6, 1e6 + 1}, 300)),
              ElementsAre("1000000.0", "1000000.5", "1000001.0"));
  EXPECT_THAT(labels(round_ticks({-3e-12, 3e-12}, 300)), ElementsAre("−2×10⁻¹²", "0", "2×10⁻¹²"));
  EXPECT_THAT(labels(logarithmic_ticks({-5.2, -1.9})), ElementsAre("10⁻⁵", "10⁻⁴", "10⁻³", "10⁻²"));
}

TEST(FieldPicture, ShowsSignsInPlaceAndAnOutlinedBlankBody) {
  const OversetGrid overset = scenes::hole(0.2);
  const Panel panel = first_panel(overset);
  // A title that is not UTF-8 must not stop the drawing.
  const Image image = field_image(
      overset, [](const Vec3& x) { return x[0] + 2 * x[1]; }, "caf\xe9" + std::string(300, 'w'));
  EXPECT_GT(redness(image.at(panel.at(-0.5, 0.9))), 40);
  EXPECT_LT(redness(image.at(panel.at(0.5, -0.9))), -40);
  EXPECT_EQ(image.at(panel.at(0.3, 0.1)), paper.packed());
  EXPECT_LT(image.at(panel.at(0.5, 0.1)) >> 16, 60U);
  EXPECT_NEAR(panel.at(1, 0).x - panel.at(0, 0).x, panel.at(0, 0).y - panel.at(0, 1).y, 1e-9);
}

TEST(FieldPicture, ShowsZeroAsNeutralAndMarksWhatIsNotFinite) {
  const OversetGrid overset = scenes::periodic_strip();
  const Panel panel = first_panel(overset);
  const Image image = field_image(overset, [](const Vec3& x) {
    return x[0] < 1 ? 0 : std::numeric_limits<double>::infinity();
  });
  EXPECT_EQ(image.at(panel.at(0.5, 0.5)), 0xf7f7f7U);
  EXPECT_EQ(image.at(panel.at(1.5, 0.5)), 0x20c020U);
}

TEST(FieldPicture, IsACurveInOneDimension) {
  const Image image = field_image(scenes::intervals(), [](const Vec3&) { return 1.0; });
  EXPECT_GT(image.count(0x2166ac), 800);
}

TEST(GridPicture, ShowsEachFamilyOnlyWhereItIsUsed) {
  const OversetGrid overset = scenes::hole(0.2);
  const Panel panel = first_panel(overset);
  const Image image([&](const std::string& path) { draw_grid(overset, "Grid", path); });
  EXPECT_LT(redness(image.at(panel.at(-0.5, -0.525))), -30) << "a line of the square";
  EXPECT_GT(redness(image.at(panel.at(-0.525, -0.525))), -15) << "a cell of the square";
  EXPECT_GT(redness(image.at(panel.at(0.51, 0.11))), 5) << "the ring, with no square under it";
  EXPECT_EQ(image.at(panel.at(0.3, 0.1)), paper.packed());
}

TEST(GridPicture, ThinsOnlyDenseLines) {
  for (const double spacing : {0.02, 0.00025}) {
    const OversetGrid overset = scenes::assemble(
        R"({name = "a", type = "box", min = [0, 0], max = [1, 1], boundary = "neumann"})", spacing);
    const GridLines lines =
        shade_grid_lines(overset, PixelLocator(overset), choose_slices(overset)[0]);
    EXPECT_EQ(lines.thinned, spacing < 0.01);
    const auto pale = std::count_if(lines.colours.begin(), lines.colours.end(),
                                    [](std::uint32_t colour) { return colour >> 16 > 230; });
    EXPECT_GT(pale, 0.4 * lines.colours.size());
    EXPECT_LT(pale, 0.9 * lines.colours.size());
  }
}

TEST(GridPicture, OutlinesABallInEachSlice) {
  const OversetGrid overset = scenes::ball();
  const Layout layout = lay_out(choose_slices(overset), 3);
  const Image image([&](const std::string& path) { draw_grid(overset, "Ball", path); });
  EXPECT_LT(image.at(layout.panels[0].at(0.35, 0)) >> 16, 90U);
  EXPECT_LT(image.at(layout.panels[1].at(0.1, 0.15)) >> 16, 90U);
  EXPECT_EQ(image.at(layout.panels[2].at(0, -0.1)), paper.packed());
}

TEST(GridPicture, DrawsIntervalsInTheirColours) {
  const Image image([](const std::string& path) { draw_grid(scenes::intervals(), "Line", path); });
  for (const int family : {0, 1}) EXPECT_GT(image.count(family_colour(family).packed()), 20);
}

TEST(ConvergencePicture, LeavesOutLevelsWithNoLogarithm) {
  const auto markers = [](const std::vector<double>& errors) {
    return Image([&](const std::string& path) {
             draw_convergence({0.1, 0.05, 0.025}, errors, 4, "Errors", path);
           })
        .count(0x2166ac);
  };
  const int none = markers({0, 0, std::nan("")}), one = markers({0, 1e-3, 0});
  EXPECT_GT(one, none + 50);
  EXPECT_GT(markers({1e-2, 1e-3, 1e-4}), one + 500);
}

TEST(Pictures, ReportAFileThatCannotBeWritten) {
  EXPECT_THROW(draw_convergence({1}, {1}, 2, "", testing::TempDir() + "no such folder/a.png"),
               RunError);
}

}  // namespace
}  // namespace overwave::pictures
