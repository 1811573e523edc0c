#include "io/named_fields.hpp"

#include "io/shared_file.hpp"

namespace overwave {

void add_named_fields(const Path& path, const std::vector<std::string>& names,
                      const FieldList& field, const Discretisation& discrete,
                      const Communicator& world) {
  const OversetGrid& overset = discrete.overset;
  on_root(world, [&] {
    const std::uint64_t bytes = names.size() * sizeof(double) * stored_size(overset, Seam::closed) +
                                metadata_bytes(names.size() * overset.grids.size());
    Hdf5File::edit(path, bytes, [&](const Hdf5File& file) {
      for (const ComponentGrid& grid : overset.grids) {
        for (const std::string& name : names) {
          file.add_dataset(grid_group(grid) + "/" + name, H5T_NATIVE_DOUBLE,
                           array_shape(stored_nodes(grid, Seam::closed), overset.dimension));
        }
      }
    });
  });
  SharedFile file(path, SharedFile::Mode::write, Seam::closed, discrete, world);
  for (std::size_t n = 0; n < names.size(); ++n) {
    const SlabValues values = field(n);
    for (int grid = 0; grid < static_cast<int>(overset.grids.size()); ++grid)
      file.write(grid_group(overset.grids[grid]) + "/" + names[n], grid, values);
  }
  file.close();
}

void write_fields_file(const Path& path, const std::vector<std::string>& names,
                       const FieldList& field, const std::function<void(const Hdf5File&)>& label,
                       const CaseSpec& spec, const Discretisation& discrete,
                       const Communicator& world) {
  const PartialFile partial(path, world.rank() == 0);
  write_grid_file(partial.path(), spec, discrete, world, false);
  on_root(world, [&] {
    Hdf5File::edit(partial.path(), metadata_bytes(2) + sizeof(double) * names.size(), label);
  });
  add_named_fields(partial.path(), names, field, discrete, world);
  on_root(world, [&] {
    partial.commit();
    write_grid_xdmf(path, discrete.overset, names);
  });
}

}  // namespace overwave
