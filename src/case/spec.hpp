#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "physics/problem.hpp"

namespace overwave {

struct OutputSpec {
  int snapshots = 10;
  bool pictures = true;
  std::optional<std::int64_t> checkpoint_every;
  std::string origin;  ///< "room.toml:30: output"
  bool peak = false;
  std::vector<double> frequencies;  ///< of the running transforms, in cycles a unit of time
  bool fields = false;              ///< the whole field is transformed too
  std::optional<int> far_field;     ///< directions round a circle
  std::optional<int> audio_rate;
};

/// A case: its problem, and what only the results need.
struct CaseSpec : Problem {
  std::string name;  ///< the stem of its file
  std::string title;
  std::string resolved;  ///< the case as TOML, with the overrides applied
  std::map<std::string, double> parameters;
  OutputSpec output;
  bool infers_velocity = false;  ///< `initial.ut` is the time derivative of `initial.u`
};

}  // namespace overwave
