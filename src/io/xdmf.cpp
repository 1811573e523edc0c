#include "io/grid_file.hpp"

#include <fmt/format.h>

#include <optional>

#include "io/slabs.hpp"

namespace overwave {
namespace {

constexpr const char* file_start = "<?xml version=\"1.0\"?>\n<Xdmf Version=\"2.0\">\n<Domain>\n";
constexpr const char* file_end = "</Domain>\n</Xdmf>\n";
constexpr const char* series_start =
    "<Grid Name=\"snapshots\" GridType=\"Collection\" CollectionType=\"Temporal\">\n";
constexpr const char* series_end = "</Grid>\n</Domain>\n</Xdmf>\n";
constexpr const char* doubles = R"(NumberType="Float" Precision="8")";
constexpr const char* bytes = R"(NumberType="UChar" Precision="1")";

Path xdmf_path(Path data) { return data.replace_extension(".xdmf"); }

std::string escaped(const std::string& text) {
  std::string xml;
  for (const char letter : text) {
    const bool markup = letter == '<' || letter == '>' || letter == '&' || letter == '"';
    xml += markup ? fmt::format("&#{};", int{letter}) : std::string(1, letter);
  }
  return xml;
}

std::string listed(const std::vector<double>& values) {
  return fmt::format(R"(<DataItem Format="XML" {} Dimensions="{}">{}</DataItem>)", doubles,
                     values.size(), fmt::join(values, " "));
}

/// One grid's arrays. Readers agree only on meshes with three axes, so all are given as such.
struct Arrays {
  std::string group;
  std::string shape;

  std::string item(const std::string& name, const char* type) const {
    return fmt::format(R"(<DataItem Format="HDF" {} Dimensions="{}">{}/{}</DataItem>)", type, shape,
                       group, name);
  }
  std::string attribute(const char* label, const std::string& name, const char* type) const {
    return fmt::format("  <Attribute Name=\"{}\" Center=\"Node\">{}</Attribute>\n", label,
                       item(name, type));
  }
};

std::string mesh(const char* topology, const std::string& shape, const char* geometry,
                 const std::string& items) {
  return fmt::format(
      "  <Topology TopologyType=\"{}\" Dimensions=\"{}\"/>\n"
      "  <Geometry GeometryType=\"{}\">{}</Geometry>\n",
      topology, shape, geometry, items);
}

std::string mesh_of(const ComponentGrid& grid, const Arrays& arrays) {
  if (const auto lattice = lattice_of(grid)) {
    std::vector<double> origin;
    std::vector<double> spacing;
    for (int axis = 2; axis >= 0; --axis) {
      origin.push_back(lattice->origin[axis]);
      spacing.push_back(lattice->spacing[axis < grid.dimension ? axis : 0]);
    }
    return mesh("3DCoRectMesh", arrays.shape, "ORIGIN_DXDYDZ", listed(origin) + listed(spacing));
  }
  if (grid.dimension == 1) {
    return mesh("3DRectMesh", arrays.shape, "VXVYVZ",
                arrays.item("x", doubles) + listed({0}) + listed({0}));
  }
  const Arrays vectors{arrays.group, fmt::format("{} {}", arrays.shape, grid.dimension)};
  return mesh("3DSMesh", arrays.shape, grid.dimension == 2 ? "XY" : "XYZ",
              vectors.item("points", doubles));
}

std::string grid_element(const Path& data, const OversetGrid& overset, int index,
                         std::optional<std::size_t> snapshot,
                         const std::vector<std::string>& fields) {
  const ComponentGrid& grid = overset.grids[index];
  const Arrays arrays{
      escaped(data.filename().string() + ":" + grid_group(grid)),
      fmt::format("{}", fmt::join(array_shape(stored_nodes(grid, Seam::closed), 3), " "))};
  std::string xml = fmt::format(" <Grid Name=\"{}\" GridType=\"Uniform\">\n", escaped(grid.name));
  xml += mesh_of(grid, arrays);
  if (snapshot) xml += arrays.attribute("u", fmt::format("u/{}", *snapshot), doubles);
  for (const std::string& name : fields) xml += arrays.attribute(name.c_str(), name, doubles);
  xml += arrays.attribute("mask", "mask", bytes);
  if (has_unused_nodes(overset, index)) xml += arrays.attribute("vtkGhostType", "hidden", bytes);
  return xml + " </Grid>\n";
}

std::string surface_element(const Path& data, const OversetGrid& overset) {
  constexpr const char* integers = R"(NumberType="Int" Precision="8")";
  const auto [vertices, facets] = surface_size(overset);
  const std::string group = escaped(data.filename().string() + ":/bodies");
  return fmt::format(
      " <Grid Name=\"surface of bodies\" GridType=\"Uniform\">\n"
      "  <Topology TopologyType=\"{}\" NumberOfElements=\"{}\" "
      "NodesPerElement=\"{}\">{}</Topology>\n"
      "  <Geometry GeometryType=\"XYZ\">{}</Geometry>\n"
      "  <Attribute Name=\"body\" Center=\"Cell\">{}</Attribute>\n </Grid>\n",
      overset.dimension == 2 ? "Polyline" : "Triangle", facets, overset.dimension,
      Arrays{group, fmt::format("{} {}", facets, overset.dimension)}.item("facets", integers),
      Arrays{group, fmt::format("{} 3", vertices)}.item("vertices", doubles),
      Arrays{group, std::to_string(facets)}.item("body", integers));
}

/// All grids, at one of the times or with no snapshot.
std::string collection(const Path& data, const OversetGrid& overset,
                       const std::vector<double>& times, std::optional<std::size_t> snapshot,
                       const std::vector<std::string>& fields = {}) {
  std::string xml = "<Grid Name=\"grids\" GridType=\"Collection\" CollectionType=\"Spatial\">\n";
  if (snapshot) xml += fmt::format(" <Time Value=\"{}\"/>\n", times[*snapshot]);
  for (int grid = 0; grid < static_cast<int>(overset.grids.size()); ++grid) {
    xml += grid_element(data, overset, grid, snapshot, fields);
  }
  if (overset.bodies) xml += surface_element(data, overset);
  return xml + "</Grid>\n";
}

}  // namespace

void write_grid_xdmf(const Path& data, const OversetGrid& overset,
                     const std::vector<std::string>& fields) {
  replace_file(xdmf_path(data), file_start + collection(data, overset, {}, {}, fields) + file_end);
}

void write_series_xdmf(const Path& data, const OversetGrid& overset,
                       const std::vector<double>& times, const std::vector<std::string>& fields) {
  std::string xml = std::string(file_start) + series_start;
  for (std::size_t n = 0; n < times.size(); ++n) xml += collection(data, overset, times, n, fields);
  replace_file(xdmf_path(data), xml + series_end);
}

void extend_series_xdmf(const Path& data, const OversetGrid& overset,
                        const std::vector<double>& times) {
  if (times.size() == 1) return write_series_xdmf(data, overset, times);
  DiskFile(xdmf_path(data), DiskFile::Mode::update)
      .replace_tail(series_end, collection(data, overset, times, times.size() - 1) + series_end);
}

}  // namespace overwave
