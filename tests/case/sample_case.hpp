#pragma once

#include <string>
#include <vector>

#include "case/read_case.hpp"
#include "overwave/error.hpp"

namespace overwave {

using Overrides = std::vector<std::string>;

/// Tests name its lines by number.
inline const std::string sample_text = R"([parameters]
j = 4
[domain]
spacing = "0.1 / j"
[time]
end = 1
[[grid]]
name = "box"
type = "box"
min = [-2, -2]
max = [2, 2]
boundary = "dirichlet"
[[grid]]
name = "hole"
type = "annulus"
radius = [0.1, 0.4]
boundary = { inner = "neumann" }
)";

inline CaseSpec sample(const Overrides& overrides = {}, const std::string& more = "") {
  return parse_case(sample_text + more, "dir/case.toml", overrides);
}

/// The message of the InputError that `action` throws.
template <class Action>
std::string refusal(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace overwave
