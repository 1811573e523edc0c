// The choice of a GPU and of MPI's buffers, for machines that are described here.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>

#include "library/kokkos_options.hpp"
#include "overwave/error.hpp"
#include "parallel/gpu_aware_mpi.hpp"

namespace overwave {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;

using Variables = std::map<std::string, std::string>;

constexpr int old_kokkos = 30401, new_kokkos = 40500;

std::vector<std::string> options_for(int rank, const std::optional<Gpus>& gpus, int version,
                                     const Variables& variables = {}) {
  return kokkos_options(rank, gpus, version, [&](const char* name) {
    const auto found = variables.find(name);
    return found == variables.end() ? nullptr : found->second.c_str();
  });
}

/// The device ids of six ranks on a node with `count` GPUs, as digits.
std::string device_ids(int count, int version, const Variables& variables = {}) {
  std::string ids;
  for (int rank = 0; rank < 6; ++rank) {
    const std::string option =
        options_for(rank, Gpus{std::vector<int>(count, 80), 80, ""}, version, variables).back();
    EXPECT_EQ(option.substr(0, option.size() - 1), "--kokkos-device-id=");
    ids += option.back();
  }
  return ids;
}

TEST(KokkosOptions, RanksTakeTheUsableGpusInTurn) {
  EXPECT_EQ(device_ids(4, new_kokkos), "012301");
  EXPECT_EQ(device_ids(1, new_kokkos), "000000");
  EXPECT_EQ(device_ids(4, new_kokkos, {{"KOKKOS_VISIBLE_DEVICES", "3, 1"}}), "010101");
  EXPECT_EQ(device_ids(4, old_kokkos, {{"KOKKOS_VISIBLE_DEVICES", "3,1"}}), "012301");
  EXPECT_EQ(device_ids(4, new_kokkos, {{"KOKKOS_DEVICE_ID", "2"}}), "222222");
}

TEST(KokkosOptions, NameNoDeviceOnACpuAndLeaveTheUsersSwitchAlone) {
  EXPECT_THAT(options_for(3, {}, old_kokkos), ElementsAre("--kokkos-disable-warnings"));
  EXPECT_THAT(options_for(3, {}, new_kokkos, {{"KOKKOS_DISABLE_WARNINGS", "No"}}), IsEmpty());
}

TEST(KokkosOptions, WhatKokkosWouldAbortOnIsRefused) {
  const std::vector<std::pair<std::string, std::string>> settings{
      {"KOKKOS_NUM_THREADS", "abc"},      {"KOKKOS_NUM_THREADS", "0"},
      {"KOKKOS_NUM_THREADS", ""},         {"KOKKOS_NUM_THREADS", "99999999999"},
      {"KOKKOS_DEVICE_ID", "4"},          {"KOKKOS_DEVICE_ID", "-1"},
      {"KOKKOS_VISIBLE_DEVICES", ""},     {"KOKKOS_VISIBLE_DEVICES", "0,4"},
      {"KOKKOS_VISIBLE_DEVICES", "0;1"},  {"KOKKOS_TUNE_INTERNALS", "maybe"},
      {"KOKKOS_MAP_DEVICE_ID_BY", "rank"}};
  for (const auto& setting : settings) {
    EXPECT_THAT([&] { device_ids(4, new_kokkos, {setting}); },
                ThrowsMessage<InputError>(
                    HasSubstr(setting.first + ": bad value \"" + setting.second + "\"\n  Give ")));
  }
  const Variables past_the_list{{"KOKKOS_VISIBLE_DEVICES", "2,3"}, {"KOKKOS_DEVICE_ID", "2"}};
  EXPECT_THAT([&] { device_ids(4, new_kokkos, past_the_list); },
              ThrowsMessage<InputError>(HasSubstr("from 0 to 1")));
}

TEST(KokkosOptions, AMissingGpuComesWithTheDriversReason) {
  const Gpus none{{}, 0, "the driver is too old"};
  EXPECT_THAT([&] { options_for(0, none, new_kokkos); },
              ThrowsMessage<RunError>(
                  AllOf(HasSubstr("finds none: the driver is too old"), HasSubstr("release"))));
}

TEST(KokkosOptions, AGpuThatCannotRunTheKernelsIsRefused) {
  const Gpus mixed{{75, 86, 90}, 80, ""};
  EXPECT_THAT([&] { options_for(0, mixed, new_kokkos); },
              ThrowsMessage<RunError>(HasSubstr("capability 8.0, but the GPU has 7.5")));
  EXPECT_NO_THROW(options_for(1, mixed, old_kokkos));
  EXPECT_THROW(options_for(2, mixed, old_kokkos), RunError);
  EXPECT_NO_THROW(options_for(2, mixed, new_kokkos));
  EXPECT_NO_THROW(options_for(0, mixed, new_kokkos, {{"KOKKOS_VISIBLE_DEVICES", "1"}}));
  EXPECT_NO_THROW(options_for(0, Gpus{{0}, 0, ""}, old_kokkos));
}

/// Whose memory MPI is trusted with: N for NVIDIA's, A for AMD's and O for any other.
std::string trusted(const MpiClaims& claims) {
  return std::string(reads_device_memory(claims, GpuVendor::nvidia) ? "N" : "") +
         (reads_device_memory(claims, GpuVendor::amd) ? "A" : "") +
         (reads_device_memory(claims, GpuVendor::other) ? "O" : "");
}

TEST(GpuAwareMpi, IsTrustedOnlyForThisRunAndThisVendor) {
  const std::string cray = "MPI VERSION    : CRAY MPICH version 8.1.28.29 (ANL base 3.4a2)";
  EXPECT_EQ(trusted({"Open MPI v4.1.6, package: Open MPI", true, true, true}), "");
  EXPECT_EQ(trusted({"Open MPI v5.0.3, package: Open MPI", true, false, false}), "N");
  EXPECT_EQ(trusted({"Open MPI v5.0.3, package: Open MPI", false, true, false}), "A");
  EXPECT_EQ(trusted({"Open MPI v5.0.3, package: Open MPI", false, false, true}), "");
  EXPECT_EQ(trusted({"MPICH Version: 4.0.2", false, false, true}), "");
  EXPECT_EQ(trusted({cray, false, false, true}), "NA");
  EXPECT_EQ(trusted({cray, false, false, false}), "");
}

}  // namespace
}  // namespace overwave
