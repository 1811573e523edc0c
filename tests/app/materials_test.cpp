// Materials through the program: in `helmholtz`, from maps, on ranks and across restarts.

#include <fstream>

#include "core/files/hdf5_handles.hpp"
#include "tests/app/harmonic_test.hpp"

namespace overwave {
namespace {

using testing::HasSubstr;

class Materials : public HarmonicTest {
 protected:
  Materials() { std::filesystem::copy(OVERWAVE_SOURCE_DIR "/tests/media/cases", work / "media"); }

  /// The relative error in what the plate of 2.17 mm transmits.
  double plate_error(const std::string& settings, double loss = 0,
                     double thickness = 0.00217) const {
    expect(0, "helmholtz media/plate.toml -o plate --overwrite --set output.pictures=false " +
                  settings);
    const double omega = 2 * M_PI * 5e5;
    const Complex k(omega / 2800, loss * std::log(10) / 20), z = 1900.0 / k / (1.5e6 / omega);
    const double exact = 1 / std::abs(std::cos(k * thickness) -
                                      Complex(0, 0.5) * (z + 1.0 / z) * std::sin(k * thickness));
    const std::string table = text("plate/amplitudes.csv");
    return std::abs(std::stod(table.substr(table.rfind(',') + 1)) / exact - 1);
  }

  /// 901 samples 0.01 mm apart, of which 217 lie inside the plate.
  void write_map(const std::string& file, double outside, double inside) const {
    std::vector<double> values(901, outside);
    std::fill_n(values.begin() + 423, 217, inside);
    const hsize_t size = values.size();
    const Hdf5Id id(H5Fcreate((work / file).c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT));
    const Hdf5Id space(H5Screate_simple(1, &size, nullptr));
    const Hdf5Id set(
        H5Dcreate2(*id, "map", H5T_NATIVE_DOUBLE, *space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    H5Dwrite(*set, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data());
  }

  std::string map_of(const std::string& key, const std::string& file) const {
    return " --set domain." + key + "={file='" + (work / file).string() +
           "',min=[-0.003],max=[0.006]}";
  }
};

TEST_F(Materials, APlateOffTheGridTransmitsAtSecondOrder) {
  const double coarse = plate_error("");
  EXPECT_LT(coarse, 0.005);
  EXPECT_LT(plate_error("--set points=120"), coarse / 8);
  EXPECT_LT(plate_error("--set loss=400", 400), 0.005);
}

TEST_F(Materials, SharpSamplesGiveThePlateToo) {
  write_map("rho.h5", 1000, 1900);
  write_map("c.h5", 1500, 2800);
  EXPECT_LT(plate_error(map_of("density", "rho.h5") + map_of("wave_speed", "c.h5")), 0.005);
  EXPECT_THAT(text("plate/summary.json"), HasSubstr("901 along x"));
  write_map("rho.h5", 1000, -1);
  EXPECT_THAT(expect(2, "helmholtz media/plate.toml" + map_of("density", "rho.h5")).err,
              HasSubstr("holds -1 at [423]"));
}

TEST_F(Materials, AWeakSphereHasItsTargetStrength) {
  expect(0, "helmholtz media/weak-sphere.toml -o a --set h=0.00125 --set output.pictures=false");
  int echoes = 0;
  for (const std::vector<double>& row : rows("a/far_field.csv")) {
    if (row[0] != 180 || row[1] != 90) continue;
    EXPECT_NEAR(20 * std::log10(row.back()), -94.13, 0.2);
    ++echoes;
  }
  EXPECT_EQ(echoes, 1);
}

TEST_F(Materials, ARunRestartsOnOtherRanks) {
  std::ofstream(work / "lined.toml") << R"(
      time = { end = 1, dt = 0.0125 }
      output = { snapshots = 2, pictures = false }
      incident = { wavelet = "ricker", frequency = 2 }
      receiver = [{ position = [0.81, 0.3] }]
      [domain]
      spacing = 0.05
      density = "x + 0.2 * y > 0.1 && x < 0.6 ? 3 : 1"
      attenuation = "x > 0 && x < 0.7 ? 2 : 0"
      attenuation_frequency = 2
      [boundary.lining]
      type = "impedance"
      absorption = { frequencies = [0.5, 1, 2, 4], values = [0.1, 0.3, 0.7, 0.5] }
      [[grid]]
      name = "box"
      type = "box"
      min = [-1, -1]
      max = [1.5, 1]
      periodic = ["y"]
      boundary = "absorbing"
      [[body]]
      name = "post"
      shape = "ellipsoid"
      radii = [0.2, 0.3]
      boundary = "lining"
      )";
  const std::string end = " --set time.end=3",
                    half = " --set time.end=1.5 --set output.snapshots=1";
  expect(0, "run lined.toml -o whole" + end);
  expect(0, "run lined.toml -o a --set output.checkpoint_every=999" + half, {3});
  expect(0, "run lined.toml -o a --restart" + end, {2});
  EXPECT_THAT(dataset("a/solution.h5", "/grids/box/u/2"),
              testing::Pointwise(testing::DoubleNear(1e-11),
                                 dataset("whole/solution.h5", "/grids/box/u/2")));
  EXPECT_GT(std::abs(rows("a/receivers.csv").back()[1]), 1e-3);
  EXPECT_THAT(expect(2, "run lined.toml -o a --restart --set domain.attenuation=0" + end).err,
              HasSubstr("attenuation"));
}

TEST_F(Materials, TheMediumIsDrawn) {
  expect(0, "helmholtz media/rod.toml -o a --set points=8 --set helmholtz.tolerance=1e-2");
  EXPECT_TRUE(exists("a/medium.png"));
}

}  // namespace
}  // namespace overwave
