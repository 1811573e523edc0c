#pragma once

#include <string>

#include "overwave/plot.hpp"

namespace overwave {

/// Where the pictures go, and the list of them.
struct Gallery {
  std::string title;
  bool overwrite = false;
  PlotReport report;

  /// The path for a new picture. Creates the folder, or throws RunError. Throws InputError if a
  /// file that is not ours has the name.
  std::string add(const std::string& name);
};

}  // namespace overwave
