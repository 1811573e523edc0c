#pragma once

#include "stepping/drive.hpp"
#include "stepping/upwinding.hpp"

namespace overwave {

/// What device code outside the step may use of a stepper, between steps.
struct StepperParts {
  const DeviceGrid& grid;
  const Fields& fields;  ///< `kept` and `scratch` are free
  Drive* drive;          ///< null without forcing or sources
  Upwinding* corrector;  ///< null without corrections
};

}  // namespace overwave
