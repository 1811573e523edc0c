// The whole library, but for the Views of overwave/field_views.hpp, which need Kokkos.
//
//   const overwave::Runtime runtime;
//   overwave::Simulation simulation(overwave::Case::from_file("disk.toml", {"j=4"}));
//   while (!simulation.finished()) simulation.step();
//   const overwave::Summary summary = simulation.summary();
#pragma once

#include "overwave/bench.hpp"
#include "overwave/case.hpp"
#include "overwave/case_builder.hpp"
#include "overwave/convergence.hpp"
#include "overwave/error.hpp"
#include "overwave/helmholtz.hpp"
#include "overwave/modes.hpp"
#include "overwave/plot.hpp"
#include "overwave/results.hpp"
#include "overwave/run.hpp"
#include "overwave/runtime.hpp"
#include "overwave/setup_progress.hpp"
#include "overwave/simulation.hpp"
#include "overwave/stability.hpp"
#include "overwave/summary.hpp"
