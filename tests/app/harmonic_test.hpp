#pragma once

#include <complex>
#include <functional>

#include "tests/app/program_test.hpp"

namespace overwave {

using Complex = std::complex<double>;

/// Adds the cases of tests/app/cases to the working folder.
class HarmonicTest : public ProgramTest {
 protected:
  HarmonicTest() { std::filesystem::copy(OVERWAVE_SOURCE_DIR "/tests/app/cases", work.path()); }

  /// Calls visit(x, y, place in the arrays) at the used nodes of the 2D grid "box".
  void for_each_box_node(const std::string& folder,
                         const std::function<void(double, double, std::size_t)>& visit) const {
    const std::string file = folder + "/solution.h5";
    const std::vector<double> origin = attribute(file, "/grids/box", "origin");
    const std::vector<double> spacing = attribute(file, "/grids/box", "spacing");
    const std::vector<double> mask = dataset(file, "/grids/box/mask");
    const auto width = static_cast<std::size_t>(summary_number(folder, "/grids/0/cells/0")) + 1;
    for (std::size_t n = 0; n < mask.size(); ++n) {
      const std::size_t row = n / width;
      if (mask[n] == 0) continue;
      visit(origin[0] + spacing[0] * static_cast<double>(n % width),
            origin[1] + spacing[1] * static_cast<double>(row), n);
    }
  }

  std::vector<Complex> amplitude(const std::string& folder, const std::string& grid) const {
    const std::vector<double> real = dataset(folder + "/solution.h5", "/grids/" + grid + "/u_real");
    const std::vector<double> imag = dataset(folder + "/solution.h5", "/grids/" + grid + "/u_imag");
    std::vector<Complex> values;
    for (std::size_t n = 0; n < real.size(); ++n) values.emplace_back(real[n], imag.at(n));
    return values;
  }
};

}  // namespace overwave
