// A pulse runs down a hard-walled channel and meets a bump. The channel is a mapping of our own,
// the pulse is written straight into the field, and the echo is read from it.
#include <cmath>
#include <cstdio>
#include <overwave/field_views.hpp>
#include <overwave/overwave.hpp>

using Range = Kokkos::MDRangePolicy<Kokkos::Rank<2>>;

overwave::Case channel_case(double height) {
  overwave::UserMapping channel;
  channel.position = [height](const overwave::UserMapping::Point& r) {
    const double x = 8 * r[0] - 4;
    const double floor = height * std::exp(-4 * x * x);
    return overwave::UserMapping::Point{x, floor + (1 - floor) * r[1], 0};
  };
  overwave::CaseBuilder builder("bump");
  builder.set("domain.spacing", 0.04).set("time.end", 4);
  builder.add_grid("channel", channel).set("boundary", "neumann");
  return builder.build();
}

// u = exp(-8 (x + 2 - t)^2). At first the previous level holds u - dt u_t.
void launch_pulse(overwave::Simulation& simulation) {
  const double dt = simulation.dt();
  for (const overwave::GridPatch& patch : simulation.patches()) {
    const auto x = overwave::position_view(simulation, patch);
    const auto now = overwave::field_view(simulation, patch);
    const auto before = overwave::field_view(simulation, patch, overwave::TimeLevel::previous);
    Kokkos::parallel_for(
        "pulse", Range({0, 0}, {patch.extent[0], patch.extent[1]}), KOKKOS_LAMBDA(int i, int j) {
          const double s = x(i, j, 0, 0) + 2;
          now(i, j, 0) = exp(-8 * s * s);
          before(i, j, 0) = now(i, j, 0) * (1 - dt * 16 * s);
        });
  }
  simulation.fields_changed();
}

// The largest |u| upstream of the bump.
double echo(overwave::Simulation& simulation) {
  double largest = 0;
  for (const overwave::GridPatch& patch : simulation.patches()) {
    const auto x = overwave::position_view(simulation, patch);
    const auto u = overwave::field_view<const double>(simulation, patch);
    double here = 0;
    Kokkos::parallel_reduce(
        "echo", Range({0, 0}, {patch.extent[0], patch.extent[1]}),
        KOKKOS_LAMBDA(int i, int j, double& most) {
          if (x(i, j, 0, 0) < -1) most = fmax(most, fabs(u(i, j, 0)));
        },
        Kokkos::Max<double>(here));
    largest = std::fmax(largest, here);
  }
  MPI_Allreduce(MPI_IN_PLACE, &largest, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  return largest;
}

int main() {
  const overwave::Runtime runtime;  // starts MPI and Kokkos
  for (const double height : {0.0, 0.2, 0.4}) {
    overwave::Simulation simulation(channel_case(height));
    launch_pulse(simulation);
    while (!simulation.finished()) simulation.step();
    const double size = echo(simulation);
    if (runtime.rank() == 0) std::printf("height %.1f: echo %.4f\n", height, size);
  }
}
