#pragma once

#include <functional>
#include <vector>

namespace overwave {

using Residuals = std::function<std::vector<double>(const std::vector<double>& parameters)>;

/// The parameters near `start` that give the least sum of squares, by Levenberg and Marquardt's
/// method. There must be at least as many residuals as parameters.
std::vector<double> least_squares(const Residuals& residuals, std::vector<double> start);

}  // namespace overwave
