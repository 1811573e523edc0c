// The constants were fitted to the discrete reflection coefficient, to lower the largest error in
// the field of a point source near a side, from 8 to 600 points a wavelength and up to grazing.
#include "geometry/absorbing_layer.hpp"

#include <algorithm>

#include "core/weights.hpp"

namespace overwave {
namespace {

/// The logarithm of a cell's size over its neighbour's. Short waves are absorbed where it is low
/// and even; its steep end gives the layer the depth that long waves need.
double growth_rate(double at, int count) {
  const double scale = 0.2 * count;
  const double steep = std::min({scale, 5.5 * std::pow(count / 32.0, 0.6), 14.0});
  return layer_onset(at, count) * (2.5 / count + steep / scale * std::exp((at - count) / scale));
}

/// Chooses the weights that are exact on x and x^2. Those of the mapping's own derivatives would
/// change the impedance by their truncation error, and so reflect even the longest waves.
void fit_weights(const double* depth, int order, LayerLine& line) {
  std::array<double, 2> first{}, second{};  // of x and of x^2
  for (int m = 1; m <= order / 2; ++m) {
    const double ahead = depth[m] - depth[0];
    const double behind = depth[-m] - depth[0];
    first[0] += centred_weight(order, 1, m) * (ahead - behind);
    first[1] += centred_weight(order, 1, m) * (ahead * ahead - behind * behind);
    second[0] += centred_weight(order, 2, m) * (ahead + behind);
    second[1] += centred_weight(order, 2, m) * (ahead * ahead + behind * behind);
  }
  line.second = 2 / (second[1] - first[1] * second[0] / first[0]);
  line.first = -line.second * second[0] / first[0];
}

}  // namespace

std::vector<LayerLine> layer_profile(const std::vector<double>& near, int cells, int order) {
  const int plain = plain_cells(order);
  const int count = cells - plain;
  std::vector<double> depths;  // from the line -plain on
  for (int line = plain; line > 1; --line) depths.push_back(line * near[0] - (line - 1) * near[1]);
  depths.insert(depths.end(), near.begin(), near.end());
  double cell = near[plain + 1] - near[plain];
  for (int n = 0; n < count; ++n) {
    const double half = std::exp(growth_rate(n + 0.5, count) / 2);
    depths.push_back(depths.back() + cell * half);
    cell *= half * half;
  }
  // Ghost lines mirror those inside, as their values do.
  const std::size_t end = depths.size() - 1;
  for (int n = 1; n <= layer_ghost_lines + plain; ++n) {
    depths.push_back(2 * depths[end] - depths[end - n]);
  }

  std::vector<LayerLine> lines(cells + layer_ghost_lines + 1);
  for (int j = 0; j <= cells + layer_ghost_lines; ++j) {
    const double* depth = &depths[j + plain];
    LayerLine& line = lines[j];
    line.depth = depth[0];
    line.width = (depth[1] - depth[-1]) / 2;

    fit_weights(depth, order, line);
  }
  return lines;
}

}  // namespace overwave
