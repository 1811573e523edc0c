// Inputs that would give a wrong answer in silence are solved, refused or warned of.
#include <fmt/format.h>

#include <cmath>

#include "core/files/hdf5_handles.hpp"
#include "tests/app/program_test.hpp"

namespace overwave {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class Inputs : public ProgramTest {
 protected:
  Inputs() {
    write_file(work / "line.toml", R"toml(
      domain.spacing = 0.01
      grid = [{ name = "box", type = "box", min = [-2], max = [2], boundary = "neumann" }]
      time.end = 1.5
      output = { pictures = false, snapshots = 0 })toml");
  }

  /// What a run says on standard error. The settings are parted by spaces.
  std::string said(int status, std::string settings, Launch launch = {}) const {
    for (std::size_t at = 0; (at = settings.find(' ', at)) != std::string::npos; at += 7) {
      settings.replace(at, 1, " --set ");
    }
    return expect(status, "run line.toml -o out --set " + settings, launch).err;
  }

  std::string from_file(int status, const std::string& table) const {
    write_file(work / "signal.csv", table);
    return said(status, "source=[{position=[0],file='signal.csv'}]");
  }

  /// Writes a speed of 2 for x < 0 and of 4 for x > 0, in one chunk that `filter` has packed.
  void write_speed(const std::vector<hsize_t>& shape, H5Z_filter_t filter = 0) const {
    const std::vector<double> speeds{2, 2, 4, 4};
    const auto rank = static_cast<int>(shape.size());
    const Hdf5Id file(H5Fcreate((work / "c.h5").c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT));
    const Hdf5Id layout(H5Pcreate(H5P_DATASET_CREATE));
    H5Pset_chunk(*layout, rank, shape.data());
    if (filter != 0) H5Pset_filter(*layout, filter, H5Z_FLAG_OPTIONAL, 0, nullptr);
    const Hdf5Id space(H5Screate_simple(rank, shape.data(), nullptr));
    const Hdf5Id values(
        H5Dcreate2(*file, "c", H5T_NATIVE_DOUBLE, *space, H5P_DEFAULT, *layout, H5P_DEFAULT));
    const std::vector<hsize_t> corner(rank);
    H5Dwrite_chunk(*values, H5P_DEFAULT, 0, corner.data(), sizeof(double) * speeds.size(),
                   speeds.data());
  }
};

TEST_F(Inputs, AMovingJumpNeedsItsVelocity) {
  // The jump lies on a node, between nodes, and inside a smooth wave.
  for (const std::string u :
       {"x-t<0.5", "x+t<0.5037", "sin(9*(x-t))+0.2*(x-t<1.003)", "tanh(1e5*(x-t))"}) {
    EXPECT_THAT(said(2, "initial.u=" + u), AllOf(HasSubstr("moving jump"), HasSubstr("initial.ut")))
        << u;
  }
  EXPECT_THAT(said(2, "exact.u=x-t<1.5", {2}),
              HasSubstr("exact.u: it has a moving jump of 1 near (1."));
  for (const std::string settings : {"initial={u='x-t<0.5',ut=0}", "initial.u=(x<0)*cos(t)",
                                     "initial.u=max(0,1-9*abs(x-t))", "initial.u=sin(200*(x-t))"}) {
    EXPECT_EQ(said(0, settings), "");
  }
}

TEST_F(Inputs, ASmallMovingJumpStaysSmall) {
  said(0, "exact.u=exp(-25*(x-t)^2)*(abs(x-t)<0.5) time.end=1");
  EXPECT_LT(summary_number("out", "/max_error"), 2 * std::exp(-6.25));
}

TEST_F(Inputs, ATableOfCornersLeavesHalfItsArea) {
  write_file(work / "signal.csv", "0,0\n0.2,3\n0.5,0\n4,0\n");
  said(0, "source=[{position=[0],file='signal.csv'}] receiver=[{position=[0.3]}]");
  EXPECT_NEAR(rows("out/receivers.csv").back()[1], 0.375, 5e-4);
}

TEST_F(Inputs, ASignalThatTheRunMissesGetsAWarning) {
  for (const char* table :
       {"0,0\n100,0\n200,1\n300,0\n", "-3,0\n-2,1\n-1,0\n", "0,0\n1e-6,1\n2e-6,0\n"}) {
    EXPECT_THAT(from_file(0, table), HasSubstr("almost none of it")) << table;
  }
  EXPECT_THAT(from_file(0, "-1,0\n0,1\n1,0\n"), HasSubstr("before t = 0 is left out"));
  EXPECT_EQ(from_file(0, "0,0\n0.5,1\n1,0\n1000,0\n"), "");
  EXPECT_THAT(said(0, "source=[{position=[0],wavelet='ricker',frequency=0.01}]"),
              HasSubstr("covers almost none of it"));
}

TEST_F(Inputs, ASignalWithoutTimesIsToldSo) {
  EXPECT_THAT(from_file(2, "pressure\n0\n0.5\n0\n"), HasSubstr("it has one column, and no times"));
}

TEST_F(Inputs, DataThatTheGridCannotCarryGetsAWarning) {
  for (const std::string settings : {"grid.box.boundary.xmin={type='dirichlet',value='sin(300*t)'}",
                                     "forcing.f=sin(300*t)*exp(-x^2)"}) {
    EXPECT_THAT(said(0, settings), HasSubstr("points per wavelength")) << settings;
  }
  EXPECT_EQ(said(0, "grid.box.boundary.xmin={type='dirichlet',value='sin(9*t)^4'}"), "");
  EXPECT_THAT(
      said(0, "source=[{position=[0],wavelet='ricker',frequency=3}] domain.wave_speed=x>1?0.1:1"),
      HasSubstr("where the speed falls to 0.1"));
}

TEST_F(Inputs, AJumpInADirichletWallsDataGetsAWarning) {
  for (const std::string value : {"1", "t>0.4", "cos(5*t)"}) {
    EXPECT_THAT(said(0, "grid.box.boundary.xmin={type='dirichlet',value='" + value + "'}"),
                HasSubstr("jumps by 1 at t = "))
        << value;
  }
  EXPECT_EQ(said(0, "initial.u=1 grid.box.boundary.xmin={type='dirichlet',value=1}"), "");
}

TEST_F(Inputs, SettingsBeyondTheMethodGetAWarning) {
  EXPECT_THAT(said(0, "scheme.stepping=implicit time.dt=20 time.end=40"),
              HasSubstr("CFL 2000, where rounding error"));
  EXPECT_THAT(said(0, "exact={type='plane-wave',k=1} domain.wave_speed=3+x"),
              HasSubstr("for the constant speed 1,"));
}

TEST_F(Inputs, AThinSkewedNeumannWallGetsAWarning) {
  std::string x, y;
  for (int node = 0; node < 81; ++node) {
    const int row = node / 9;
    x += fmt::format("{} ", node % 9 + 0.15 * row);
    y += fmt::format("{} ", 0.1 * row);
  }
  write_file(work / "skewed.xyz", "9 9\n" + x + '\n' + y + '\n');
  const std::string grid =
      "time.end=0.01 grid=[{name='a',type='plot3d',file='skewed.xyz',boundary=";
  EXPECT_THAT(said(0, grid + "'neumann'}]"), HasSubstr("thin, skewed cells"));
  EXPECT_EQ(said(0, grid + "'dirichlet'}]"), "");
}

TEST_F(Inputs, RefusalsOfSetUpEndEveryRank) {
  const std::string room =
      "domain.spacing=0.04 grid=[{name='room',type='box',min=[-1,-1],max=[1,1],boundary='neumann'},"
      "{name='rod',type='annulus',radius=[0.2,0.35],boundary.inner='neumann',center=";
  EXPECT_THAT(said(2, room + "[0.7,0]}]", {2}), HasSubstr(" works."));
  EXPECT_THAT(said(2, room + "[0,0]}] receiver=[{position=[0,0]}]", {2}), HasSubstr("receiver"));
}

TEST_F(Inputs, DataAtAnotherFrequencyIsRefusedFarFromTheOrigin) {
  EXPECT_THAT(
      expect(2,
             "helmholtz line.toml --set helmholtz.omega=2 --set grid.box.min=[900] --set "
             "grid.box.max=[901] "
             "--set grid.box.boundary.xmin={type='neumann',value='exp(-(x-900)^2)*sin(3*t)'}")
          .err,
      HasSubstr("not as a wave of helmholtz.omega"));
}

TEST_F(Inputs, ASpeedMapMayHaveAxesOfOneSample) {
  write_speed({4});
  said(0, "initial.u=exp(-9*x^2) domain.wave_speed={file='c.h5',min=[-3],max=[3]}");
  const std::string history = text("out/history.csv");
  write_speed({1, 4, 1});
  for (const std::string place :
       {"min=[-3],max=[3]", "min=[7,-3,8],max=[7,3,8]", "origin=[7,-3,8],spacing=[0,2,0]"}) {
    said(0, "initial.u=exp(-9*x^2) domain.wave_speed={file='c.h5'," + place + "}");
    EXPECT_EQ(text("out/history.csv"), history) << place;
  }
}

TEST_F(Inputs, AMissingFilterIsNamed) {
  write_speed({4}, 400);  // HDF5 keeps 256 to 511 for tests
  EXPECT_THAT(said(2, "domain.wave_speed={file='c.h5',min=[-3],max=[3]}"),
              HasSubstr("compressed by filter 400"));
}

TEST_F(Inputs, PlacesFarFromTheOriginKeepTheirDigits) {
  EXPECT_THAT(
      said(2, "grid.box.min=[6100000] grid.box.max=[6100002] receiver=[{position=[6100002.25]}]"),
      HasSubstr("at (6100002.25)"));
  EXPECT_THAT(said(2,
                   "grid=[{name='a',type='curve',boundary='neumann',points=[[0,6100000],[2,6100002]"
                   ",[2,6100000],[0,6100002]]}]"),
              HasSubstr("at (1, 6100001)"));
}

// Lone runs that need no folder of MPI's cannot take it from one another.
TEST_F(Inputs, ALoneRunNeedsNoSessionFolder) {
  setenv("OMPI_MCA_orte_tmpdir_base", (work / "line.toml").c_str(), 1);  // a file holds no folders
  said(0, "output.snapshots=1");
  unsetenv("OMPI_MCA_orte_tmpdir_base");
}

}  // namespace
}  // namespace overwave
