#pragma once

#include "tests/time/listen.hpp"

namespace overwave {

/// From the folder beside this file, which perf/materials.py shares.
inline CaseSpec media_case(const std::string& name, const Settings& settings = {}) {
  return read_case(OVERWAVE_SOURCE_DIR "/tests/media/cases/" + name + ".toml", settings);
}

}  // namespace overwave
