// A varying speed and volume forcing. perf/media.py has the long runs.
#include <gmock/gmock.h>

#include "core/files/hdf5_handles.hpp"
#include "tests/io/scratch.hpp"
#include "tests/time/listen.hpp"

namespace overwave {
namespace {

using testing::HasSubstr;

auto forced_error(const Settings& settings) {
  return [=](const Settings& level) {
    return Trial(test_case("forced-medium", settings + level)).error();
  };
}

TEST(Forcing, HasFullOrderInAVaryingMediumRoundAnImplicitHole) {
  for (const std::string wall : {"dirichlet", "neumann"}) {
    SCOPED_TRACE(wall);
    expect_order(forced_error({"boundary.wall.type=" + wall}), 3, 4, 1e-6);
    expect_order(forced_error({"boundary.wall.type=" + wall}), 3, 2, 1e-3);
  }
}

TEST(Forcing, HasFullOrderWhenEveryGridIsImplicit) {
  expect_order(forced_error({"scheme.stepping=implicit", "time.dt=0.05 / j"}), 2, 4, 1e-5);
}

TEST(Forcing, HasFullOrderWhenItIsNoSumOfProducts) {
  const Settings settings{"domain.wave_speed=1", "exact.u=sin(2 * x * t + 3 * y)",
                          "forcing.f=(9 + 4 * t^2 - 4 * x^2) * sin(2 * x * t + 3 * y)"};
  expect_order(forced_error(settings), 3, 4, 1e-6);
}

TEST(Forcing, HasFullOrderAtAConstantSpeed) {
  const Settings settings{"domain.wave_speed=1", "exact.u=sin(3 * x) * cos(4 * y) * cos(2 * t)",
                          "forcing.f=21 * sin(3 * x) * cos(4 * y) * cos(2 * t)"};
  expect_order(forced_error(settings), 3, 4, 1e-6);
}

TEST(Forcing, ThatIsConstantAcceleratesAFreeField) {
  const Trial trial(test_case(
      "forced-medium", {"j=2", "boundary.wall.type=neumann", "forcing.f=3", "exact.u=1.5 * t^2"}));
  EXPECT_LT(trial.error(), 1e-9);
}

TEST(Forcing, ThatIsNotFiniteIsRefused) {
  EXPECT_THAT(message_of<InputError>(test_case("forced-medium", {"j=2", "forcing.f=sqrt(x) * t"})),
              testing::AllOf(HasSubstr("forcing.f"), HasSubstr("not finite")));
}

/// The speed of forced-medium.toml on a lattice with other counts and spacings along each axis.
class SampledMedium : public testing::Test {
 protected:
  std::string write(int j, const std::function<void(std::vector<double>&)>& change = {}) const {
    const std::array<hsize_t, 2> shape{static_cast<hsize_t>(10 * j + 1),
                                       static_cast<hsize_t>(12 * j + 1)};
    const std::vector<double> origin{-1.2, -1.1}, spacing{0.2 / j, 0.22 / j};
    std::vector<double> speeds;
    for_each_node(IndexBox{{}, {12 * j + 1, 10 * j + 1, 1}}, [&](const Index3& node) {
      const double x = origin[0] + node[0] * spacing[0], y = origin[1] + node[1] * spacing[1];
      speeds.push_back(1 + 0.3 * std::sin(2 * x + 0.4) * std::cos(1.5 * y));
    });
    if (change) change(speeds);
    const std::string path = folder / "speed.h5";
    const Hdf5Id file(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT));
    const Hdf5Id space(H5Screate_simple(2, shape.data(), nullptr));
    const Hdf5Id values(
        H5Dcreate2(*file, "c", H5T_NATIVE_DOUBLE, *space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    H5Dwrite(*values, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, speeds.data());
    const hsize_t two = 2;
    for (const auto& [name, numbers] : {std::pair{"origin", origin}, {"spacing", spacing}}) {
      const Hdf5Id attribute(H5Acreate2(*values, name, H5T_NATIVE_DOUBLE,
                                        *Hdf5Id(H5Screate_simple(1, &two, nullptr)), H5P_DEFAULT,
                                        H5P_DEFAULT));
      H5Awrite(*attribute, H5T_NATIVE_DOUBLE, numbers.data());
    }
    return "domain.wave_speed={file = '" + path + "'}";
  }

  static std::string refusal(const Settings& settings) {
    try {
      return message_of<InputError>(test_case("forced-medium", settings));
    } catch (const InputError& error) {
      return error.what();
    }
  }

  Scratch folder;
};

TEST_F(SampledMedium, KeepsTheOrder) {
  const double coarse = forced_error({write(3)})({"j=3"});
  const double fine = forced_error({write(6)})({"j=6"});
  EXPECT_LT(fine, 1e-6);
  EXPECT_GT(std::log2(coarse / fine), 3.6);
}

TEST_F(SampledMedium, IsRefusedWithItsFault) {
  EXPECT_THAT(refusal({write(1, [](auto& speeds) { speeds[15] = -1; })}),
              HasSubstr("holds -1 at [1, 2]"));
  EXPECT_THAT(refusal({write(1), "domain.wave_speed.origin=[0, 0]"}), HasSubstr("do not cover"));
  EXPECT_THAT(refusal({write(1), "domain.wave_speed.dataset=v"}), HasSubstr(R"(the file has "c")"));
  const std::string setting = write(1);
  write_file(folder / "speed.h5", "1 2 3");
  EXPECT_THAT(refusal({setting}), HasSubstr("does not open as HDF5"));
  EXPECT_THAT(refusal({"domain.wave_speed=x"}), HasSubstr("Make it positive"));
}

}  // namespace
}  // namespace overwave
