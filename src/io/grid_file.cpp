#include "io/grid_file.hpp"

#include <array>

#include "geometry/bodies/body.hpp"
#include "io/shared_file.hpp"

namespace overwave {
namespace {

constexpr std::array<const char*, 3> coordinate_names{"x", "y", "z"};

std::uint64_t grid_file_bytes(const Discretisation& discrete) {
  const OversetGrid& overset = discrete.overset;
  std::uint64_t bytes = metadata_bytes(6 * overset.grids.size());
  for (const ComponentGrid& grid : overset.grids) {
    const std::uint64_t coordinates = lattice_of(grid) ? 0 : 2 * grid.dimension;
    bytes += stored_nodes(grid, Seam::closed).size() * (2 + coordinates * sizeof(double));
  }
  const SurfaceSize surface = surface_size(overset);
  return bytes + metadata_bytes(6) + 24 * surface.vertices + 34 * surface.facets;
}

void lay_out_grid(const Hdf5File& file, const OversetGrid& overset, int index,
                  std::vector<Extent>& bulk) {
  const ComponentGrid& grid = overset.grids[index];
  const std::string group = grid_group(grid);
  std::vector<hsize_t> shape = array_shape(stored_nodes(grid, Seam::closed), grid.dimension);
  const auto by_axis = [&](const auto& values) {
    return std::vector<double>(values.begin(), values.begin() + grid.dimension);
  };
  file.add_group(group);
  file.set_attribute(group, "priority", std::int64_t{index});
  for (const int side : {0, 1}) {
    std::vector<double> kinds(grid.dimension);
    for (int axis = 0; axis < grid.dimension; ++axis)
      kinds[axis] = static_cast<int>(grid.sides[axis][side].wall.value_or(WallTag()).kind);
    file.set_attribute(group, wall_attributes[side], kinds);
  }
  bulk.push_back(file.add_dataset(group + "/mask", H5T_NATIVE_UINT8, shape));
  if (has_unused_nodes(overset, index)) {
    bulk.push_back(file.add_dataset(group + "/hidden", H5T_NATIVE_UINT8, shape));
  }
  if (const auto lattice = lattice_of(grid)) {
    file.set_attribute(group, "origin", by_axis(lattice->origin));
    file.set_attribute(group, "spacing", by_axis(lattice->spacing));
    return;
  }
  for (int axis = 0; axis < grid.dimension; ++axis) {
    bulk.push_back(
        file.add_dataset(group + "/" + coordinate_names[axis], H5T_NATIVE_DOUBLE, shape));
  }
  // ParaView's newer XDMF reader takes coordinates only side by side.
  shape.push_back(grid.dimension);
  bulk.push_back(file.add_dataset(group + "/points", H5T_NATIVE_DOUBLE, shape));
}

/// All the bodies as one surface.
void write_bodies(const Hdf5File& file, const OversetGrid& overset, std::vector<Extent>& bulk) {
  std::vector<double> vertices;
  std::vector<std::int64_t> facets, owners;
  std::vector<std::uint8_t> rooms, kinds;
  for (const Body& body : overset.bodies->list) {
    const auto first = static_cast<std::int64_t>(vertices.size() / 3);
    for (const Vec3& x : body.surface.vertices) vertices.insert(vertices.end(), x.begin(), x.end());
    for (const SurfaceFacet& facet : body.surface.facets) {
      for (int n = 0; n < overset.dimension; ++n) facets.push_back(first + facet.corners[n]);
      owners.push_back(static_cast<std::int64_t>(rooms.size()));
      kinds.push_back(static_cast<std::uint8_t>(body.kind_of(facet)));
    }
    rooms.push_back(body.room ? 1 : 0);
  }
  file.add_group("/bodies");
  bulk.push_back(file.add_list("/bodies/vertices", vertices, 3));
  bulk.push_back(file.add_list("/bodies/facets", facets, overset.dimension));
  bulk.push_back(file.add_list("/bodies/body", owners));
  bulk.push_back(file.add_list("/bodies/room", rooms));
  bulk.push_back(file.add_list("/bodies/kind", kinds));
}

/// The mask as VTK's ghost flags.
std::vector<std::uint8_t> hidden_values(const Discretisation& discrete, const Slab& slab) {
  constexpr std::uint8_t hidden_point = 2;
  std::vector<std::uint8_t> values = mask_values(discrete, slab);
  for (std::uint8_t& value : values) value = value == 0 ? hidden_point : 0;
  return values;
}

/// The coordinates `first` to `last` of each node in turn.
std::vector<double> coordinate_values(const ComponentGrid& grid, int first, int last,
                                      const IndexBox& box) {
  std::vector<double> values;
  values.reserve(box.size() * (last - first + 1));
  for_each_node(box, [&](const Index3& node) {
    const Vec3 position = grid.position(node);
    for (int axis = first; axis <= last; ++axis) values.push_back(position[axis]);
  });
  return values;
}

void fill_grid(const SharedFile& file, const Discretisation& discrete, int index) {
  const ComponentGrid& grid = discrete.overset.grids[index];
  const std::string group = grid_group(grid);
  file.write(group + "/mask", index, [&](const Slab& slab) { return mask_values(discrete, slab); });
  if (has_unused_nodes(discrete.overset, index)) {
    file.write(group + "/hidden", index,
               [&](const Slab& slab) { return hidden_values(discrete, slab); });
  }
  if (lattice_of(grid)) return;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    file.write(group + "/" + coordinate_names[axis], index,
               [&](const Slab& slab) { return coordinate_values(grid, axis, axis, slab.nodes); });
  }
  file.write(group + "/points", index, [&](const Slab& slab) {
    return coordinate_values(grid, 0, grid.dimension - 1, slab.nodes);
  });
}

}  // namespace

SurfaceSize surface_size(const OversetGrid& overset) {
  SurfaceSize size;
  for (std::size_t n = 0; overset.bodies && n < overset.bodies->list.size(); ++n) {
    size.vertices += overset.bodies->list[n].surface.vertices.size();
    size.facets += overset.bodies->list[n].surface.facets.size();
  }
  return size;
}

void label_file(const Hdf5File& file, const CaseSpec& spec) {
  file.set_attribute("/", "format", file_format);
  file.set_attribute("/", "version", std::string(OVERWAVE_VERSION));
  file.set_attribute("/", "case", spec.resolved);
}

std::vector<Extent> write_grid_file(const Path& path, const CaseSpec& spec,
                                    const Discretisation& discrete, const Communicator& world,
                                    bool for_snapshots) {
  const int grids = static_cast<int>(discrete.overset.grids.size());
  std::vector<Extent> bulk;
  const auto lay_out = [&](const Hdf5File& file) {
    label_file(file, spec);
    file.add_group("/grids");
    if (for_snapshots) file.add_series("/time");
    if (discrete.overset.bodies) write_bodies(file, discrete.overset, bulk);
    for (int grid = 0; grid < grids; ++grid) {
      lay_out_grid(file, discrete.overset, grid, bulk);
      if (for_snapshots) file.add_group(grid_group(discrete.overset.grids[grid]) + "/u");
    }
  };
  const PartialFile partial(path, world.rank() == 0);
  on_root(world, [&] {
    Hdf5File::create(partial.path());
    Hdf5File::edit(partial.path(), grid_file_bytes(discrete) + spec.resolved.size(), lay_out);
  });
  SharedFile file(partial.path(), SharedFile::Mode::write, Seam::closed, discrete, world);
  for (int grid = 0; grid < grids; ++grid) fill_grid(file, discrete, grid);
  file.close();
  on_root(world, [&] { partial.commit(); });
  return bulk;
}

}  // namespace overwave
