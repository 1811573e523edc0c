#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/time/listen.hpp"

namespace overwave {

inline CaseSpec body_case(const std::string& name, const Settings& settings = {}) {
  return read_case(OVERWAVE_SOURCE_DIR "/tests/bodies/cases/" + name + ".toml", settings);
}

/// Bodies in the box from -1 to 1, with Neumann sides and 20 j cells along each. It runs to t = 1.
inline CaseSpec in_a_box(int dimension, const std::string& bodies, const Settings& settings = {}) {
  return parse_case(fmt::format(R"(
      parameters.j = 1
      domain.spacing = "0.1 / j"
      time.end = 1
      grid = [{{ name = "air", type = "box", min = [{}], max = [{}], boundary = "neumann" }}]
      body = [{}])",
                                fmt::join(std::vector(dimension, -1), ", "),
                                fmt::join(std::vector(dimension, 1), ", "), bodies),
                    "scene.toml", settings);
}

}  // namespace overwave
