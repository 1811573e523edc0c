#pragma once

#include <array>
#include <string>
#include <vector>

#include "io/plot/stored_result.hpp"
#include "physics/function.hpp"

namespace overwave {

/// What pictures need of the case that a result holds. No file that the case names is opened.
struct StoredCase {
  struct Family {
    std::string name;
    bool sphere = false;
    std::array<bool, 3> periodic{};  ///< of a box
  };

  std::string title;
  std::vector<Family> families;
  FunctionPtr exact;
  double omega = 0;  ///< of [helmholtz]
};

/// Adds a warning, and leaves out what is missing, if the case cannot be read whole.
StoredCase read_stored_case(const StoredResult& result, std::vector<std::string>& warnings);

}  // namespace overwave
