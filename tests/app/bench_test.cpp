// What the benchmark reports. How fast anything is, is no test's business.
#include <nlohmann/json.hpp>

#include "tests/app/program_test.hpp"

namespace overwave {
namespace {

using testing::HasSubstr;
using Bench = ProgramTest;

const std::string quick = "bench --sizes 16000 --seconds 0.001 ";

TEST_F(Bench, ChecksEveryKernel) {
  expect(0, quick + "--dimensions 2 -o a");
  expect(0, quick + "--dimensions 3 --orders 4 --only box,curvilinear,upwind,step --single -o b");
  for (const auto& [folder, count] : {std::pair("a", 23U), std::pair("b", 5U)}) {
    const auto rows = nlohmann::json::parse(text(std::string(folder) + "/bench.json"))["results"];
    EXPECT_EQ(rows.size(), count);
    for (const auto& row : rows) {
      EXPECT_EQ(row["correct"], true) << row;
      EXPECT_NEAR(row["points_per_second"].get<double>() * row["seconds"].get<double>(),
                  row["points"].get<double>(), 1e-3);
      EXPECT_GT(row["stream_share"].get<double>(), 0);
    }
  }
  EXPECT_EQ(text("a/bench.png").substr(1, 3), "PNG");
}

TEST_F(Bench, RunsOnRanksAndComparesTwoResults) {
  const std::string few = quick + "--dimensions 2 --orders 4 --only box,interpolation,step ";
  expect(0, few + "-o a");
  expect(0, few + "-o b", {2});
  EXPECT_EQ(nlohmann::json::parse(text("b/bench.json"))["ranks"], 2);
  EXPECT_THAT(expect(0, "bench --compare a/bench.json b/bench.json").out, HasSubstr("the 4 rows"));
  EXPECT_THAT(expect(0, "bench --compare a/bench.json a/bench.json").out,
              HasSubstr("mean of 1.00"));
  EXPECT_THAT(expect(2, "bench --compare a/bench.json hole.toml").err,
              HasSubstr("hole.toml: this is no benchmark result"));
}

TEST_F(Bench, RefusesWhatItCannotMeasure) {
  EXPECT_THAT(expect(2, "bench --only boxes").err, HasSubstr("is not a kernel"));
  EXPECT_THAT(expect(2, "bench --sizes 1e12").err, HasSubstr("do not fit in memory"));
  EXPECT_THAT(expect(2, "bench --orders 3").err, HasSubstr("--orders"));
}

}  // namespace
}  // namespace overwave
