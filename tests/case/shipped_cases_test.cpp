#include <gtest/gtest.h>

#include <filesystem>

#include "case/read_case.hpp"

namespace overwave {
namespace {

const std::filesystem::path cases = OVERWAVE_SOURCE_DIR "/cases";

TEST(ShippedCases, ParseWithoutWarningsUnderEveryScheme) {
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(cases)) {
    if (file.path().extension() != ".toml") continue;
    SCOPED_TRACE(file.path());
    ++count;
    for (const std::string stepping : {"spie", "explicit", "implicit"}) {
      const CaseSpec spec =
          read_case(file.path(), {"j=8", "scheme.order=2", "scheme.stepping=" + stepping});
      EXPECT_FALSE(spec.title.empty());
      EXPECT_EQ(spec.domain.spacing, 0.1 / 8);
      EXPECT_EQ(spec.time.dt, std::nullopt);
      EXPECT_EQ(spec.warnings, std::vector<std::string>());
      EXPECT_EQ(parse_case(spec.resolved, file.path()).resolved, spec.resolved);
    }
  }
  EXPECT_GE(count, 13);
}

TEST(ShippedCases, HoleArraysHaveThePapersCounts) {
  EXPECT_EQ(read_case(cases / "holes-aligned.toml").domain.grids[1].copies.size(), 182);
  const CaseSpec offset = read_case(cases / "holes-offset.toml");
  EXPECT_EQ(offset.domain.grids[1].copies.size() + offset.domain.grids[2].copies.size(), 185);
}

}  // namespace
}  // namespace overwave
