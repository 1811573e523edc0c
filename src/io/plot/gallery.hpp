// Charts of the CSV files of a result. A table without rows gives none.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "io/plot/stored_result.hpp"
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

/// Draws a snapshot, its error and an animation of all; or a time-harmonic field; or, if the result
/// has no field, its grids. Gives the gallery the case's title.
void plot_fields(const StoredResult& result, std::optional<int> snapshot, Gallery& gallery);

void plot_history(const std::filesystem::path& file, Gallery& gallery);
void plot_receivers(const std::filesystem::path& file, Gallery& gallery);

}  // namespace overwave
