#include "io/amplitude_file.hpp"

#include <array>
#include <utility>

#include "io/grid_file.hpp"
#include "io/grid_layout.hpp"
#include "io/shared_file.hpp"
#include "io/xdmf.hpp"
#include "parallel/on_root.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {

void write_amplitude_file(const Path& path, const CaseSpec& spec, const Discretisation& discrete,
                          const Stepper& stepper, const Communicator& world) {
  constexpr std::array<std::pair<const char*, Level>, 2> parts{
      {{"/u_real", Level::current}, {"/u_imag", Level::previous}}};
  const OversetGrid& overset = discrete.overset;
  const PartialFile partial(path, world.rank() == 0);
  write_grid_file(partial.path(), spec, discrete, world, false);
  on_root(world, [&] {
    const std::uint64_t bytes = 2 * sizeof(double) * stored_size(overset, Seam::closed) +
                                metadata_bytes(2 * overset.grids.size());
    Hdf5File::edit(partial.path(), bytes, [&](const Hdf5File& file) {
      file.set_attribute("/", "omega", discrete.problem.helmholtz->omega);
      for (const ComponentGrid& grid : overset.grids) {
        for (const auto& part : parts) {
          file.add_dataset(grid_group(grid) + part.first, H5T_NATIVE_DOUBLE,
                           array_shape(stored_nodes(grid, Seam::closed), overset.dimension));
        }
      }
    });
  });
  SharedFile file(partial.path(), SharedFile::Mode::write, Seam::closed, discrete, world);
  for (int grid = 0; grid < static_cast<int>(overset.grids.size()); ++grid) {
    for (const auto& part : parts) {
      file.write(grid_group(overset.grids[grid]) + part.first, grid, [&](const Slab& slab) {
        return field_values(discrete, stepper.field(part.second), slab);
      });
    }
  }
  file.close();
  on_root(world, [&] {
    partial.commit();
    write_grid_xdmf(path, overset, {"u_real", "u_imag"});
  });
}

}  // namespace overwave
