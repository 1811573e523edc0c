// Under mpirun -n N, solves each example on 1 to N ranks and compares the files that they leave.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <chrono>
#include <cmath>
#include <thread>

#include "io/files/hdf5_file.hpp"
#include "library/device/device.hpp"
#include "overwave/run.hpp"
#include "parallel/communicator.hpp"
#include "tests/io/scratch.hpp"
#include "tests/parallel/examples.hpp"

namespace overwave {
namespace {

/// A barrier that leaves the cores to the ranks that still work.
void sleep_until_all_arrive() {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_COMM_WORLD, &request);
  for (int arrived = 0; arrived == 0; MPI_Test(&request, &arrived, MPI_STATUS_IGNORE)) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

double largest_difference(const std::vector<double>& a, const std::vector<double>& b) {
  double largest = a.size() == b.size() ? 0 : HUGE_VAL;
  for (std::size_t n = 0; n < std::min(a.size(), b.size()); ++n) {
    if (!(std::abs(a[n] - b[n]) <= largest)) largest = std::abs(a[n] - b[n]);
    if (std::isnan(largest)) break;
  }
  return largest;
}

class Ranks : public testing::TestWithParam<Example> {
 protected:
  void SetUp() override {
    if (world.size() == 1) GTEST_SKIP() << "start this program with mpirun";
    scratch_.path().string().copy(shared_folder_.data(), shared_folder_.size() - 1);
    world.broadcast(shared_folder_.data(), static_cast<int>(shared_folder_.size()));
  }

  std::string folder(const std::string& name) const { return shared_folder_.data() + ("/" + name); }

  /// The first `ranks` ranks solve the example, and the others wait.
  Summary solve(int ranks, const std::string& name) const {
    RunOptions options;
    options.folder = folder(name);
    MPI_Comm_split(MPI_COMM_WORLD, world.rank() < ranks ? 0 : MPI_UNDEFINED, 0,
                   &options.communicator);
    Summary summary;
    if (world.rank() < ranks) {
      EXPECT_NO_THROW(summary =
                          run(Case::from_text(GetParam().text, "case.toml", GetParam().overrides)
                                  .with({"output={snapshots=1, pictures=false}"}),
                              options));
      MPI_Comm_free(&options.communicator);
    }
    sleep_until_all_arrive();
    return summary;
  }

  void expect_same(const Summary& one, const Summary& many, const std::string& name) const {
    SCOPED_TRACE(name);
    ASSERT_EQ(many.status, Status::done);
    EXPECT_EQ(many.solver->method, GetParam().solver);
    EXPECT_EQ(many.dt, one.dt);
    // Krylov solves stop at a relative residual of 1e-10, at each of a dozen steps.
    const double tolerance = many.solver->mean_iterations > 0 ? 2e-9 : 1e-12;
    EXPECT_NEAR(*many.max_abs, *one.max_abs, tolerance);
    EXPECT_NEAR(many.max_error.value_or(0), one.max_error.value_or(0), tolerance);
    EXPECT_NEAR(*many.energy_final / *one.energy_final, 1, tolerance);
    for (const GridSummary& grid : one.grids) {
      for (const auto& [array, limit] :
           {std::pair{"/mask", 0.0}, {"/u/0", 1e-14}, {"/u/1", tolerance}}) {
        const auto read = [&, dataset = "/grids/" + grid.name + array](const std::string& from) {
          return Hdf5File(folder(from) + "/solution.h5").list<double>(dataset);
        };
        EXPECT_LE(largest_difference(read("one"), read(name)), limit) << grid.name << array;
      }
    }
  }

  const Communicator world;

 private:
  Scratch scratch_;
  std::array<char, 4096> shared_folder_{};
};

INSTANTIATE_TEST_SUITE_P(, Ranks, testing::ValuesIn(examples()), testing::PrintToStringParamName());

TEST_P(Ranks, GiveTheAnswerOfOne) {
  const Summary one = solve(1, "one");
  if (world.rank() == 0) {
    EXPECT_GT(one.max_abs.value_or(0), 0.1);
  }
  for (int ranks = 2; ranks <= world.size(); ++ranks) {
    // On a GPU only MPI can tell whether device buffers are safe, and an empty setting asks it.
    const char* buffers = ranks % 2 != 0 ? "host" : find_gpus() ? "" : "device";
    setenv("OVERWAVE_MPI_BUFFERS", buffers, 1);
    const std::string name = std::to_string(ranks) + "-ranks-" + buffers;
    const Summary many = solve(ranks, name);
    if (world.rank() == 0 && one.status == Status::done) {
      EXPECT_NO_THROW(expect_same(one, many, name));
    }
  }
}

}  // namespace
}  // namespace overwave
