// What a Runtime starts and stops, and when. MPI starts only once, so each test is a process.
#include <gtest/gtest.h>
#include <sys/resource.h>

#include <csignal>
#include <functional>

#include "io/files/hdf5_file.hpp"
#include "library/device/device.hpp"
#include "overwave/overwave.hpp"
#include "tests/io/scratch.hpp"

namespace overwave {
namespace {

/// Expects the body to pass its checks, and its process then to exit cleanly.
void in_new_process(const std::function<void()>& body) {
  const auto body_then_exit = [&] {
    body();
    std::exit(testing::Test::HasFailure() ? 1 : 0);
  };
  EXPECT_EXIT(body_then_exit(), testing::ExitedWithCode(0), "");
}

Case short_string() {
  CaseBuilder builder("string");
  builder.set("domain.spacing", 0.025).set("time.end", 0.1).set("initial.u", "sin(pi * x)");
  builder.add_grid("string", "box").set("min", {0}).set("max", {1}).set("boundary", "dirichlet");
  return builder.build();
}

TEST(Lifetime, APlainRuntimeStartsKokkosAtOnce) {
  in_new_process([] {
    {
      const Runtime runtime;
      EXPECT_TRUE(kokkos_is_running());
    }
    EXPECT_FALSE(kokkos_is_running());
  });
}

TEST(Lifetime, ADeferringRuntimeWaitsForTheFirstSimulation) {
  in_new_process([] {
    {
      const Runtime runtime(DeferKokkos{});
      const BuildInfo before = build_info();
      EXPECT_FALSE(kokkos_is_running());
      EXPECT_EQ(Simulation(short_string()).summary().points, 41);
      EXPECT_TRUE(kokkos_is_running());
      EXPECT_EQ(build_info().threads, before.threads);
    }
    EXPECT_FALSE(kokkos_is_running());
  });
}

TEST(Lifetime, AnInnerRuntimeLeavesKokkosToTheOuter) {
  in_new_process([] {
    const Runtime outer(DeferKokkos{});
    { const Runtime inner; }
    EXPECT_TRUE(kokkos_is_running());
  });
}

TEST(Lifetime, ARuntimeThatThrowsHasStoppedMpi) {
  in_new_process([] {
    setenv("KOKKOS_NUM_THREADS", "abc", 1);
    EXPECT_THROW(Runtime{}, InputError);
    int ended = 0;
    MPI_Finalized(&ended);
    EXPECT_TRUE(ended);
  });
}

TEST(Lifetime, AParallelFileLeftOpenClosesBeforeMpi) {
  const Scratch folder;
  in_new_process([&] {
    const Runtime runtime(DeferKokkos{});
    const Hdf5Id access(H5Pcreate(H5P_FILE_ACCESS));
    H5Pset_fapl_mpio(*access, MPI_COMM_WORLD, MPI_INFO_NULL);
    // Closing this file calls MPI, which aborts if it has ended.
    EXPECT_GE(H5Fcreate((folder / "a.h5").c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, *access), 0);
  });
}

TEST(Lifetime, AFileThatCannotBeClosedCrashesNothing) {
  const Scratch folder;
  in_new_process([&] {
    const Runtime runtime(DeferKokkos{});
    const Path path = folder / "a.h5";
    Hdf5File::create(path);
    const auto outgrow_the_disk = [&](const Hdf5File& file) {
      std::signal(SIGXFSZ, SIG_IGN);
      const rlimit limit{4096, 4096};
      setrlimit(RLIMIT_FSIZE, &limit);
      for (int n = 0; n < 100; ++n) file.add_group(std::to_string(n));
    };
    EXPECT_THROW(Hdf5File::edit(path, 0, outgrow_the_disk), RunError);
  });
}

}  // namespace
}  // namespace overwave
