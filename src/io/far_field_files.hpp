#pragma once

#include <string>

#include "io/files/disk_file.hpp"
#include "studies/far_field.hpp"

namespace overwave {

/// The text of far_field.csv.
std::string far_field_table(const FarField& pattern);

/// |F| in the x-y plane, and in 3D also in the x-z plane.
void draw_far_field(const FarField& pattern, const std::string& title, const Path& path);

}  // namespace overwave
