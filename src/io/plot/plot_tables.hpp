// Charts of the CSV files of a result. A table without rows gives none.
#pragma once

#include <filesystem>

#include "io/plot/gallery.hpp"

namespace overwave {

void plot_history(const std::filesystem::path& file, Gallery& gallery);
void plot_receivers(const std::filesystem::path& file, Gallery& gallery);

}  // namespace overwave
